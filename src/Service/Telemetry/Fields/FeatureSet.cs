using System.Runtime.CompilerServices;
using IdkS.Service.Telemetry.Json;

namespace IdkS.Service.Telemetry.Fields;

/// <summary>A reading's features, each once and within the limits. A dictionary for each reading would cost more than parsing it.</summary>
internal struct FeatureSet()
{
    private (FieldName Name, double Value)[] features = new (FieldName, double)[4];

    /// <summary>A bit for each name's hash. Most new names find theirs clear, and need no search.</summary>
    private HashBits seen;

    public int Count { get; private set; }

    public void Set(FieldName name, double value)
    {
        var index = IndexOf(name);
        if (name.Text.Length > Limits.NameLength || index == Limits.Features)
        {
            throw Refusal(name);
        }

        if (index == features.Length)
        {
            Array.Resize(ref features, index * 4);
        }

        features[index] = (name, value);
        seen[(name.Hash >> 6) & 7] |= 1UL << name.Hash;
        Count = Math.Max(Count, index + 1);
    }

    public void AddMissing(in FeatureSet others)
    {
        foreach (var (name, value) in others.features.AsSpan(0, others.Count))
        {
            if (IndexOf(name) == Count)
            {
                Set(name, value);
            }
        }
    }

    public readonly (string[] Names, double[] Values) ToArrays()
    {
        var (names, values) = (new string[Count], new double[Count]);
        for (var i = 0; i < names.Length; i++)
        {
            (names[i], values[i]) = (features[i].Name.Text, features[i].Value);
        }

        return (names, values);
    }

    private static RefusalException Refusal(FieldName name) => name.Text.Length > Limits.NameLength
        ? new($"The feature name {Texts.Quote(name.Text)} is longer than the limit of {Limits.NameLength} characters.")
        : new($"A reading has more than the limit of {Limits.Features} features. Leave some out, such as {Texts.Quote(name.Text)}.");

    /// <summary><see cref="Count"/> if the name is new.</summary>
    private readonly int IndexOf(FieldName name)
    {
        var index = (seen[(name.Hash >> 6) & 7] & (1UL << name.Hash)) == 0 ? Count : 0;
        while (index < Count && (features[index].Name.Hash != name.Hash || features[index].Name.Text != name.Text))
        {
            index++;
        }

        return index;
    }

    [InlineArray(8)]
    private struct HashBits
    {
        private ulong word;
    }
}
