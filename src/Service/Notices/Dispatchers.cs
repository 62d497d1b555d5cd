using IdkS.Service.Settings;
using Microsoft.Extensions.DependencyInjection;

namespace IdkS.Service.Notices;

/// <summary>A dispatcher for each receiver. They share no queue and no run, so one that fails delays no other.</summary>
internal sealed class Dispatchers(ServiceSettings settings, IServiceProvider services) : IDisposable
{
    public IReadOnlyList<NoticeDispatcher> All { get; } =
        [.. settings.Receivers().Select(receiver => ActivatorUtilities.CreateInstance<NoticeDispatcher>(services, receiver))];

    public void Dispose()
    {
        foreach (var dispatcher in All)
        {
            dispatcher.Dispose();
        }
    }
}
