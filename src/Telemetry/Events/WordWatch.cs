using System.Text;
using IdkS.Telemetry.Fields;

namespace IdkS.Telemetry;

/// <summary>Judges from a stream's history whether the words beside its values name signals. It is a stored format.</summary>
/// <remarks>
/// A title never changes, and a status takes the place of the word before it on one timeline. Signals take turns, or share their
/// times. Until the words do that they name nothing, so that the reading with an odd status meets the model of the others.
/// </remarks>
internal sealed class WordWatch
{
    /// <summary>A device shows its signals within its first readings, and a word that stands alone this long owns its feature.</summary>
    public const int FirstReadings = 32;

    private const int Patience = 4096, EnoughSigns = 3;

    public bool AreSignals { get; set; }

    /// <summary>The word that keeps its feature, and so its model, if the others turn out to be signals.</summary>
    public Word? Owner { get; set; }

    public Word? Last { get; set; }

    /// <summary>How many readings in a row have had the same word, and how many another than the one before.</summary>
    public int Run { get; set; }

    public int Turns { get; set; }

    public MixTrial? Trial { get; set; }

    /// <param name="reading">As the decoder named it.</param>
    /// <param name="age">The readings before this one, or null for a stream whose first words nobody watched.</param>
    public void Observe(Reading reading, long? age)
    {
        // A value may come without a word, as when only faults have a code. One joined with others has shared their time.
        AreSignals |= reading.Word is null && Last?.Kind >= WordKind.Doubtful && reading.Names.Contains(Last.Name);
        var word = reading.Word ?? new(Array.Find(reading.Names, LongFormat.IsValueName) ?? "", WordKind.None);
        if (AreSignals || reading.Names.IndexOf(word.Name) is not (>= 0 and var at))
        {
            Trial = AreSignals ? null : Trial;
            return;
        }

        var (before, isTurn) = (Last, Last is not null && Last.Name != word.Name);
        (Last, Run, Turns) = (word, isTurn ? 1 : Math.Min(Run + 1, FirstReadings), isTurn ? Turns + 1 : 0);
        (Owner, Trial) = Owner is null && Run == FirstReadings ? (word, null) : (Owner, Trial);
        var (trial, time) = (Trial ??= new(), reading.Time?.ToUnixTimeMilliseconds());
        var rewinds = isTurn && time <= trial.Last.Time && (trial.Step > 0 || age == 1);
        trial.Observe(new(FieldName.HashOf(Encoding.UTF8.GetBytes(word.Name)), reading.Values[at], time));
        var isMixed = trial.Judge(Patience);
        Trial = isMixed is null ? trial : null;

        var mayRecur = trial.Returns > 0 || !word.Name.Any(char.IsAsciiDigit); // Or it may be the message's own key.
        var isEarly = age < FirstReadings && mayRecur && (trial.Switches >= EnoughSigns || trial.Switches >= 0.4 * (age + 1));

        // Where a wrong split would cost a stored model, only a long trial will do.
        var isLikely = (age is not null || Owner is not null) && (rewinds || isEarly || trial.Concurrent >= EnoughSigns);
        AreSignals = isTurn && (before!.Kind, word.Kind, Owner?.Kind) switch
        {
            (WordKind.Status, _, _) or (_, WordKind.Status, _) or (_, _, WordKind.Status) => rewinds && age < FirstReadings,
            (WordKind.Sure, WordKind.Sure, _) => true,
            _ => isLikely || isMixed == true || (Turns > FirstReadings && trial is { Returns: > 0, Waited: 1 }),
        };
    }

    /// <summary>Whether this word's value goes where it went before the words turned out to be signals.</summary>
    public bool Stays(Word word) => !AreSignals || (Owner is not null && (word.Name == Owner.Name || word.Kind == WordKind.Status));

    /// <summary>The reading under the names that suit a stream with these features.</summary>
    public Reading Name(Reading reading, IReadOnlyCollection<string> features)
    {
        if (reading.Word is not { } word || word.Kind == WordKind.Sure || !Stays(word))
        {
            return reading;
        }

        var isStatus = word.Kind == WordKind.Status;
        var name = features.Contains(word.Plain) && (isStatus || !features.Contains(word.Name)) ? word.Plain
            : features.Contains(word.Name) ? word.Name
            : Owner is not null && features.Contains(Owner.Name) && (isStatus || Owner.Kind != WordKind.Sure) ? Owner.Name
            : features.Count == 0 ? word.Plain
            : FormerStatus(features, word) ?? (isStatus ? word.Plain : word.Name);
        return name == word.Name ? reading : word.Rename(reading, name);
    }

    /// <summary>A stream may have been stored with its value named after its usual status.</summary>
    private static string? FormerStatus(IReadOnlyCollection<string> features, Word word) =>
        word.Kind == WordKind.Status ? features.FirstOrDefault(name => FieldName.Of(name).Has(Traits.Status)) : null;
}
