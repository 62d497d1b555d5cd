using IdkS;

var detector = new Detector();
var random = new Random(1);
for (var minute = 1; minute <= 1000; minute++)
{
    var vibration = minute == 900 ? 0.2 : 0.02 + (random.NextDouble() * 0.002);
    if (detector.Observe(["pressure", "vibration"], [101_325 + random.Next(500), vibration]).Anomaly is { Features: [var cause, ..] })
    {
        Console.WriteLine($"Minute {minute}: {cause.Name} is {cause.Value}, expected {cause.Expected:F2}");
    }
}
