using IdkS.Learning;
using IdkS.Readings;
using IdkS.Time;

namespace IdkS.Alarms;

/// <summary>The reading that is passing through the stages, and what they have made of it. One object serves each in turn.</summary>
internal sealed class Examination(History history, List<Sensor> sensors)
{
    public List<Sensor> Sensors => sensors;

    public History History => history;

    /// <summary>Its place in the history.</summary>
    public long Row => history.Latest;

    /// <summary>How many readings came before it. Unlike the row, this also counts those that were not learnt.</summary>
    public long Number => history.Observed - 1;

    public Moment Moment { get; private set; }

    /// <summary>Null while it has nothing to say.</summary>
    public Model? Model { get; private set; }

    public DetectorOptions Options { get; private set; } = new();

    /// <summary>Whether several features have moved at once, so that weak moves count too.</summary>
    public bool FeaturesAgree { get; set; }

    /// <summary>Those of one feature are neighbours, but for a novelty, which comes last.</summary>
    public List<Finding> Findings { get; } = [];

    /// <summary>The findings that begin something, explained or not. Habits learn those.</summary>
    public List<Finding> Onsets { get; } = [];

    /// <summary>The findings that only show a feature coming back from a fault.</summary>
    public List<Finding> WaysBack { get; } = [];

    /// <summary>The finding that the reading alarms for, if it is strong enough for the sensitivity.</summary>
    public Finding? Admitted { get; set; }

    public void Begin(in Moment moment, Model? model, DetectorOptions options)
    {
        (Moment, Model, Options, FeaturesAgree, Admitted) = (moment, model, options, false, null);
        Findings.Clear();
        Onsets.Clear();
        WaysBack.Clear();
    }

    /// <summary>Asks of each finding in its order, and allocates nothing.</summary>
    public void DropFindings(Func<Finding, Examination, bool> isDropped)
    {
        var kept = 0;
        for (var index = 0; index < Findings.Count; index++)
        {
            if (!isDropped(Findings[index], this))
            {
                Findings[kept++] = Findings[index];
            }
        }

        Findings.RemoveRange(kept, Findings.Count - kept);
    }
}
