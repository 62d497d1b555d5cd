using IdkS.Learning;
using IdkS.Settings;
using IdkS.State;

namespace IdkS;

public sealed partial class Detector
{
    /// <summary>Opens a state that <see cref="Save"/> gave, in this release or an earlier one.</summary>
    /// <exception cref="InvalidDataException">The state is damaged.</exception>
    /// <exception cref="StateVersionException">The state comes from a newer release.</exception>
    public static Detector Load(ReadOnlySpan<byte> state) => Load(state, mayKeep: true);

    /// <summary>Gives the whole state, versioned and checksummed.</summary>
    public byte[] Save() => Save(state => state.ToArray());

    /// <inheritdoc cref="StateWriter.Finish{T}"/>
    internal T Save<T>(Func<ReadOnlySpan<byte>, T> copy)
    {
        var perFeature = 4096 + (sizeof(float) * (int)(Readings - _history.Start));
        var writer = new StateWriter(expectedBytes: (_history.Features.Count * perFeature) + 32_768);
        OptionsFormat.Save(writer, Options);
        _history.Save(writer);
        _journal.Save(writer);
        _model?.Save(writer);
        _monitor.Exchange(ref writer, Options);
        writer.Block(_kept?.State);
        return writer.Finish(copy);
    }

    private static Detector Load(ReadOnlySpan<byte> state, bool mayKeep)
    {
        var reader = new StateReader(state);
        var detector = new Detector(OptionsFormat.Restore(ref reader));
        detector._history.Restore(ref reader);
        detector._journal.Restore(ref reader, detector.Readings);
        if (reader.Version == 1)
        {
            // It kept no times and no signals, and its model's fences are of no use. All that is learnt again from its readings.
            detector._monitor.CatchUp(detector.Options);
            detector._model = detector.Readings > 0 ? detector.Replay(reader.Count(1, detector.Features.Count), detector.Readings) : null;
            return detector;
        }

        detector._model = detector.Readings > 0 ? Model.Restore(ref reader, detector._history, detector.Options, detector._geometry) : null;
        if (reader.Version > 3)
        {
            detector._monitor.Exchange(ref reader, detector.Options);
        }
        else
        {
            detector._monitor.Upgrade(ref reader, detector.Options);
        }

        if (reader.Version > 2 && reader.Block() is { IsEmpty: false } kept)
        {
            StateReader.Require(mayKeep, "it is frozen twice");
            detector._kept = new(kept.ToArray(), Load(kept, mayKeep: false).Readings);
        }

        reader.Finish();
        return detector;
    }
}
