using IdkS.Settings;

namespace IdkS;

// Every part of a detector learns as it judges. So a frozen one goes on learning, and keeps going back to a saved state.
public sealed partial class Detector
{
    /// <summary>How many readings a frozen detector takes before it forgets them. A fault that lasts is then news again.</summary>
    internal const int FrozenRun = Tuning.Block;

    private Kept? _kept;

    /// <summary>Those of <see cref="Readings"/> that will not be forgotten.</summary>
    internal long Learnt => _kept?.Readings ?? Readings;

    /// <returns>Whether readings were forgotten.</returns>
    private bool KeepOrRecall()
    {
        _kept ??= new(Save(), Readings);
        if (Options.IsFrozen && Readings < _kept.Readings + FrozenRun)
        {
            return false;
        }

        var recalled = Load(_kept.State);
        recalled.Frugal = Frugal;
        recalled.Reconfigure(Options);
        recalled._monitor.KeepTimeWith(_monitor);
        (_history, _monitor, _journal, _model) = (recalled._history, recalled._monitor, recalled._journal, recalled._model);
        (_kept, _featureSet) = (Options.IsFrozen ? _kept : null, null);
        return true;
    }

    private sealed record Kept(byte[] State, long Readings);
}
