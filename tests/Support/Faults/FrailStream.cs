using System.Text;
using Azure;
using Azure.Data.Tables;
using IdkS.Service.Storage.States;
using IdkS.Service.Streams.Events;

namespace IdkS.Tests.Support.Faults;

/// <summary>A stream whose head and snapshot are damaged or deleted as it runs. It may lose readings, but never learn one twice.</summary>
/// <remarks>Each reading is its event's sequence number, so the window must always rise.</remarks>
internal sealed class FrailStream(Deployment deployment, string partition)
{
    public const string Prefix = "frail";

    private readonly string _stream = Prefix + partition;
    private readonly ServiceInstance _observer = deployment.Start();

    public static DeliveredEvent EventAt(EventPosition position) =>
        new(position, new(Encoding.UTF8.GetBytes($$"""{"deviceId":"{{Prefix}}{{position.Partition}}","n":{{position.Sequence}}}""")));

    public async Task HarmAsync(Random random)
    {
        try
        {
            await (random.Next(4) switch
            {
                0 => (Task)deployment.StateOf(_stream).DeleteAsync(),
                1 => deployment.StateOf(_stream).UploadAsync(BinaryData.Empty, overwrite: true),
                2 => deployment.Heads.DeleteEntityAsync(_stream, _stream),
                _ => deployment.Heads.UpdateEntityAsync(new TableEntity(_stream, _stream) { ["Part0"] = new byte[1] }, ETag.All),
            });
        }
        catch (RequestFailedException error) when (error.Status == 404)
        {
            // It is gone already.
        }
    }

    public async Task<int> CountRepeatsAsync()
    {
        var state = await _observer.Get<StateStore>().LoadAsync(_stream, CancellationToken.None);
        var numbers = state.Detector.Snapshot().Values is [var values] ? values : [];
        return numbers.Zip(numbers.Skip(1)).Count(pair => pair.Second <= pair.First);
    }
}
