using System.CommandLine;
using System.Globalization;
using IdkS.Bench;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;

var root = new RootCommand("Accuracy, speed and cost benchmarks. Each prints Markdown tables.");
foreach (var type in typeof(IBenchmark).Assembly.GetTypes().Where(type => type.IsClass && type.IsAssignableTo(typeof(IBenchmark))))
{
    root.Add(((IBenchmark)Activator.CreateInstance(type)!).Create());
}

return await root.Parse(args).InvokeAsync();
