using IdkS.Episodes;

namespace IdkS.Service.Incidents;

internal static class OutcomeWords
{
    /// <summary>What messages and logs say. Only readings that are back are "resolved".</summary>
    public static string InWords(this Outcome? outcome) => outcome switch
    {
        null => "going on",
        Outcome.Recovered => "resolved",
        Outcome.Accepted => "still off, now taken for normal",
        Outcome.Answered => "closed by a person",
        _ => "no longer watched",
    };
}
