using Microsoft.Playwright;

namespace IdkS.Web.Tests;

/// <summary>Reads what a plot has really drawn.</summary>
internal static class Canvas
{
    private const string FindPatches = """
        (canvas, name) => {
          const hex = getComputedStyle(canvas).getPropertyValue(`--${name}`);
          const colour = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
          const { data, width, height } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
          const matches = (at) => data[at + 3] > 200 && colour.every((channel, i) => Math.abs(data[at + i] - channel) < 8);
          const rows = [...Array(height).keys()];
          const columns = [...Array(width).keys()].map((x) => rows.some((y) => matches(4 * (y * width + x))));
          return columns.flatMap((isPainted, x) => (isPainted && !columns[x - 1] ? [x] : []));
        }
        """;

    public static ILocator Plot(this Tab tab, string of) =>
        tab.Page.GetByRole(AriaRole.Img, new() { Name = $"Plot of {of}", Exact = true }).Locator("canvas");

    /// <summary>Where, from left to right, each separate patch of one of the theme's colours starts.</summary>
    public static async Task<int[]> PatchesAsync(this ILocator canvas, string colour)
    {
        // A plot takes its final size a frame after it appears.
        await canvas.EvaluateAsync("() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)))");
        return await canvas.EvaluateAsync<int[]>(FindPatches, colour);
    }
}
