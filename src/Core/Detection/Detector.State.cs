using IdkS.Learning;
using IdkS.Legacy;
using IdkS.Settings;
using IdkS.State;

namespace IdkS;

public sealed partial class Detector
{
    /// <summary>Opens a state that <see cref="Save"/> gave, in this release or an earlier one.</summary>
    /// <exception cref="InvalidDataException">The state is damaged.</exception>
    /// <exception cref="StateVersionException">The state comes from a newer release.</exception>
    public static Detector Load(ReadOnlySpan<byte> state)
    {
        var reader = new StateReader(state);
        reader = reader.Version < StateWriter.Version ? new(DetectorUpgrade.ToCurrent(reader)) : reader;
        var detector = new Detector(OptionsFormat.Restore(ref reader));
        var history = detector._history;
        history.Restore(ref reader);
        detector._verdicts.Restore(ref reader);
        detector._model = history.Features.Count > 0 ? Model.Restore(ref reader, history, detector.Options, detector._geometry) : null;
        detector.ExchangeAlarms(ref reader);
        reader.Finish();
        return detector;
    }

    /// <summary>Gives the whole state, versioned and checksummed.</summary>
    public byte[] Save() => Save(state => state.ToArray());

    /// <inheritdoc cref="StateWriter.Finish{T}"/>
    internal T Save<T>(Func<ReadOnlySpan<byte>, T> copy)
    {
        var perFeature = 4096 + (sizeof(float) * (int)(Readings - _history.Start));
        var writer = new StateWriter(expectedBytes: (_history.Features.Count * perFeature) + 32_768);
        OptionsFormat.Save(writer, Options);
        _history.Save(writer);
        _verdicts.Save(writer);
        _model?.Save(writer);
        ExchangeAlarms(ref writer);
        return writer.Finish(copy);
    }

    private void ExchangeAlarms<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        _monitor.Exchange(ref state, Options);
        _cadence.Exchange(ref state);
        _episodes.Exchange(ref state);
    }
}
