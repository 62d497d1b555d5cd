using IdkS.Departures;
using IdkS.Episodes;
using IdkS.Meaning;
using IdkS.Signals;
using IdkS.State;

namespace IdkS.Alarms;

/// <summary>Where one feature has gone and is not back from, oldest first. One fault can come on top of another.</summary>
internal sealed class FeatureDepartures(Sensor sensor)
{
    private const int MostKept = 4;

    /// <summary>A sudden move is on the way back if it undoes this share of a departure. A smaller one is news.</summary>
    private const double LeastStepBack = 0.1;

    /// <summary>One of about the departure's size is its repair wherever it lands, since the normal may have moved meanwhile.</summary>
    private const double LeastMirrored = 0.5, MostMirrored = 1.25;

    /// <summary>A single step of up to this many average ones is plain noise.</summary>
    private const double NoiseSteps = 5;

    private readonly List<Departure> _all = [];

    /// <summary>Whether the feature is off by a fault that is not yet taken for normal.</summary>
    public bool IsOff => _all.Count > 0 && _all.Exists(IsLive);

    /// <summary>Whether it is coming back from a fault that has lasted for some readings.</summary>
    public bool IsReturningAfter(int readings)
    {
        foreach (var departure in _all)
        {
            if (departure.IsReturning && departure.Age.Readings >= readings)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Starts a departure for a finding, unless one since some reading stands for it.</summary>
    public void Note(in Finding finding, Examination reading, long since)
    {
        if (DepartureFinder.QuantityOf(finding) is not { } quantity || finding.Deviation == 0)
        {
            return;
        }

        foreach (var known in _all)
        {
            if (!known.IsOver && known.Began >= since && known.Quantity == quantity && known.Way == Math.Sign(finding.Deviation))
            {
                return;
            }
        }

        if (DepartureFinder.Of(finding, quantity, reading) is { } departure)
        {
            Add(departure);
        }
    }

    public void Add(Departure departure)
    {
        // The oldest that an episode may still wait for stays.
        if (_all.Count >= MostKept)
        {
            _all.Remove(_all.Find(known => known.IsOver) ?? _all.Find(known => !IsLive(known)) ?? _all[^1]);
        }

        _all.Add(departure);
    }

    /// <summary>Whether a finding only shows the feature on its way back, or being back.</summary>
    public bool IsWayBack(in Finding finding, Examination reading)
    {
        foreach (var departure in _all)
        {
            var (undone, least) = (Undoes(finding, departure), finding.Signal.IsSudden && !departure.IsReturning ? LeastStepBack : 0);
            var isMirrored = finding.Signal.IsMove && !departure.IsReturning && undone is > LeastMirrored and < MostMirrored;
            if (isMirrored || (undone > least && !HasOvershot(departure, reading)) || IsOfUsualNoise(finding, departure))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether the reading is back from where the feature went last, if that was some way.</summary>
    public bool IsBackFrom(int way, Examination reading) =>
        _all is [.., { Quantity: Quantity.Value or Quantity.Rate, IsReturning: true } latest]
        && latest.Way == way && DistanceOf(latest, reading) <= latest.Tolerance;

    /// <summary>Takes a reading, once the stages have judged it.</summary>
    public void Follow(Examination reading)
    {
        for (var index = _all.Count - 1; index >= 0; index--)
        {
            var departure = _all[index];
            departure.Pass(departure.Began == reading.Number ? 0 : reading.Moment.Elapsed);
            if (sensor.IsJudged && !departure.IsOver)
            {
                Follow(departure, reading);
            }

            if (departure.IsSpent || departure.Age.Seconds > FeatureFault.WayBackMemory || sensor.IsIgnored)
            {
                _all.RemoveAt(index);
            }
        }
    }

    /// <summary>What the latest reading says of those that began at some reading or later. Null if there are none.</summary>
    public Standing? StandingSince(long since)
    {
        Standing? standing = null;
        foreach (var departure in _all)
        {
            if (departure.Began < since || departure.IsOver)
            {
                continue;
            }

            switch (departure)
            {
                case { Shown: var (value, expected), Quantity: Quantity.Value }:
                    return Standing.Showing(value, expected);
                case { Shown: var (rate, expected), Quantity: Quantity.Rate }:
                    return Standing.Showing(sensor.ValueFor(rate), sensor.ValueFor(expected));
                case { Shown: not null } or { Quantity: Quantity.Unseen }:
                    standing = new(Condition.Faulty);
                    break;
                default:
                    standing ??= new(departure.WasSeen ? Condition.Recovering : Condition.Unknown);
                    break;
            }
        }

        return standing;
    }

    /// <summary>Drops those that rest on what a feature was taken for, when that has changed.</summary>
    public void Retype(bool isOwn) =>
        _all.RemoveAll(departure => departure.Baseline.IsRelation || (isOwn && departure.Quantity != Quantity.Value));

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        for (int index = 0, count = state.Length(_all.Count); index < count; index++)
        {
            _all.ItemOrNew(index).Exchange(ref state);
        }
    }

    private static bool IsLive(Departure departure) => !departure.IsOver && departure.Age.Seconds < FeatureFault.AcceptAfter;

    // To signals that have got used to a calm, the usual noise is all moves. To those used to more, it has stopped reaching its ends.
    private static bool IsOfUsualNoise(in Finding finding, Departure departure) =>
        (departure.Quantity, departure.Way) switch
        {
            (Quantity.Noise, > 0) => finding.Signal.IsRhythm && departure.IsReturning,
            (Quantity.Noise, _) => DepartureFinder.QuantityOf(finding) is Quantity.Value or Quantity.Rate
                && Math.Abs(finding.Deviation) < NoiseSteps * departure.Normal,
            _ => false,
        };

    /// <returns>The share of a departure that a finding goes against.</returns>
    private static double Undoes(in Finding finding, Departure departure) =>
        DepartureFinder.QuantityOf(finding) is { } quantity && (quantity == departure.Quantity || departure.Quantity == Quantity.Unseen)
            ? -departure.Way * finding.Deviation / departure.Furthest
            : 0;

    private void Follow(Departure departure, Examination reading)
    {
        if (departure.Quantity == Quantity.Unseen)
        {
            foreach (var back in reading.WaysBack)
            {
                if (back.Sensor == sensor && Undoes(back, departure) > 0)
                {
                    departure.End();
                }
            }

            return;
        }

        // That a weak string gives nothing at night, like the others, does not show that it is sound again.
        var value = ValueOf(departure);
        if (!(departure.Baseline.IsRelation && sensor.Signals.Rhythm.IsRest(value) && sensor.Signals.IsHeld))
        {
            departure.Follow(value, departure.Baseline.At(reading.History, reading.Row));
        }
    }

    // What swings past the mark is a fault of its own.
    private bool HasOvershot(Departure departure, Examination reading) =>
        departure.Quantity != Quantity.Unseen && -DistanceOf(departure, reading) > departure.Tolerance;

    private double DistanceOf(Departure departure, Examination reading) =>
        departure.Distance(ValueOf(departure), departure.Baseline.At(reading.History, reading.Row));

    // A climb can be so clean that its feature is taken for a counter, and its value is still what has left.
    private double ValueOf(Departure departure) => departure.Quantity switch
    {
        Quantity.Noise => sensor.Signals.Change.Noise,
        Quantity.Value => Interpreter.Bounded(sensor.Feature.Last),
        _ => sensor.Judged,
    };
}
