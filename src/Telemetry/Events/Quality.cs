using System.Text.RegularExpressions;
using IdkS.Telemetry.Fields;
using IdkS.Telemetry.Json;

namespace IdkS.Telemetry;

/// <summary>Fields that say whether the value beside them can be trusted. An uncertain value is still a value.</summary>
internal static partial class Quality
{
    private const uint OpcUaBadBit = 0x8000_0000;

    /// <summary>OPC UA's status is a number, a symbol, or an object with either.</summary>
    public static bool IsBadStatus(JsonValue? status) =>
        (status?["Code"] ?? status)?.Number is >= OpcUaBadBit or < 0
        || (status?["Symbol"] ?? status)?.Text?.StartsWith("Bad", StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>For a table's cell.</summary>
    public static bool IsBad(string word) => word.StartsWith("Bad", StringComparison.OrdinalIgnoreCase) || BadWord.IsMatch(word);

    /// <summary>Takes a record's quality fields out of it, and tells the decoding if one is bad.</summary>
    public static bool TakeIsGood(JsonValue record, Traits kinds, Decoding decoding)
    {
        var isGood = true;
        for (var field = record.First; field is not null; field = field.Next)
        {
            if (!field.Name!.Has(kinds) || decoding.IsSpeltOut(field))
            {
                continue;
            }

            if (IsBadStatus(field) || IsBadWord(field))
            {
                isGood = false;
                decoding.Skip();
            }
            else if (IsBadCode(field))
            {
                // Some senders count from a good 0. Skipping all their events would hide the misunderstanding.
                isGood = false;
                decoding.Explain($"The value's {Texts.Quote(field.Name.Text)} is {field.Number}, which means bad. "
                    + "If it does not, name that field in Exclude.");
            }

            decoding.HasBadCode |= !isGood && field.Number is not null;
            field.Become(null);
        }

        return isGood;
    }

    /// <summary>Applies each quality that stands beside a <c>value</c>, at any depth.</summary>
    /// <param name="onlyWords">Leaves the numbers, which version 0.1 took for features.</param>
    public static void Apply(JsonValue container, Decoding decoding, bool onlyWords)
    {
        var gone = !HasGatedValue(container) ? Traits.None
            : onlyWords ? (container.Any(field => field.Name!.Has(Traits.Quality) && IsBad(field.Text ?? "")) ? Traits.Value : Traits.None)
            : TakeIsGood(container, Traits.Quality, decoding) ? Traits.Notation
            : Traits.Notation | Traits.Value;
        for (var field = container.First; field is not null; field = field.Next)
        {
            if (field.Name?.Has(gone) == true && !field.Name.Has(Traits.Naming))
            {
                field.Become(null);
            }
            else if (field.IsContainer)
            {
                Apply(field, decoding, onlyWords);
            }
        }
    }

    /// <summary>Among several measurements, a <c>quality</c> in digits is one more, such as the air's.</summary>
    private static bool HasGatedValue(JsonValue record) =>
        record.Any(field => field.Name?.Has(Traits.Value) == true)
        && record.Find(field => field.Name!.Has(Traits.Quality)) is { } quality
        && (quality.Kind != JsonKind.Number || LongFormat.LoneValueIn(record) is not null);

    /// <summary>A <c>status</c> of false may be a switch that is off.</summary>
    private static bool IsBadWord(JsonValue field) =>
        field.Kind == JsonKind.Boolean ? field.Number == 0 && !IsStatus(field) : field.Text is { } text && BadWord.IsMatch(text);

    /// <summary>The bad codes of OPC DA, which historians took over, and Sparkplug's "stale". As a status, 0 is good.</summary>
    private static bool IsBadCode(JsonValue field) => !IsStatus(field) && field.Number is (<= 32 or 500) and var code && code % 4 == 0;

    private static bool IsStatus(JsonValue field) => field.Name!.Key is "status" or "statuscode" or "qc";

    [GeneratedRegex("^(false$|invalid|error|fail|stale)| StatusBad", RegexOptions.IgnoreCase, "")]
    private static partial Regex BadWord { get; }
}
