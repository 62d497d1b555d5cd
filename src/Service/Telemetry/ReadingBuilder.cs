using IdkS.Service.Telemetry.Fields;
using IdkS.Service.Telemetry.Json;

namespace IdkS.Service.Telemetry;

/// <summary>Gathers one reading from plain JSON: nested numbers become features, and the best id and time are picked by name.</summary>
internal sealed class ReadingBuilder(FeatureFilter? filter, in Origin origin)
{
    private readonly Origin origin = origin;
    private (FieldName Name, double Value)[] features = new (FieldName, double)[4];
    private (int Claim, string? Id, NamedBy By) stream;
    private (int Claim, DateTimeOffset? Time) time;

    public int Count { get; private set; }

    /// <summary>The origin that the builder started with, and what the fields added to it.</summary>
    public Origin Origin => origin.WithStream(stream.Id, stream.By).WithTime(time.Time);

    /// <summary>Adds a value with everything nested in it. An object at the top needs no name.</summary>
    public ReadingBuilder Add(JsonValue value, FieldName? name = null, bool inList = false)
    {
        if (value.Kind == JsonKind.Object && (value.Raw.IsEmpty || name?.Meaning.Role != Role.Device))
        {
            for (var child = value.First; child is not null; child = child.Next)
            {
                Add(child, name?.Then(child.Name!) ?? child.Name, inList);
            }
        }
        else if (value.Kind is JsonKind.Array or JsonKind.Lines && name?.Meaning.Role != Role.Device)
        {
            var index = 0;
            for (var item = value.First; item is not null; item = item.Next)
            {
                Add(item, (name ?? FieldName.Unnamed).Then(FieldName.Of(index++)), inList: true);
            }
        }
        else if (value.Kind != JsonKind.Null)
        {
            AddField(name ?? FieldName.Unnamed, value, inList);
        }

        return this;
    }

    /// <summary>Adds a feature whatever its name. A repeated name keeps its last value.</summary>
    public void AddFeature(FieldName name, double value)
    {
        name = origin.Component?.Then(name) ?? name;
        if (filter?.Allows(name.Text) != false)
        {
            Set(name, value);
        }
    }

    public Reading Build()
    {
        for (var i = 0; i < origin.Shared?.Count; i++)
        {
            if (origin.Shared.features[i] is var (name, value) && IndexOf(name) == Count)
            {
                Set(name, value);
            }
        }

        var (names, values) = (new string[Count], new double[Count]);
        for (var i = 0; i < names.Length; i++)
        {
            (names[i], values[i]) = (features[i].Name.Text, features[i].Value);
        }

        var final = Origin;
        return final.Stream is { Length: > Limits.IdLength } id
            ? throw new RefusalException($"The stream id {Texts.Quote(id)} is longer than the limit of {Limits.IdLength} characters.")
            : new(final.Stream ?? EventDecoder.DefaultStream, final.Time, names, values);
    }

    private void AddField(FieldName name, JsonValue value, bool inList)
    {
        var (role, claim) = (name.Meaning.Role, inList ? 0 : name.Meaning.Claim);
        var isMeasurement = role == Role.Measurement || filter?.Insists(name.Text) == true;
        if (!isMeasurement && role is Role.Time or Role.MeasurementOrTime)
        {
            var read = value.Time;
            isMeasurement = read is null && role == Role.MeasurementOrTime;
            time = read is not null && claim > 0 && (claim > time.Claim || (claim == time.Claim && read > time.Time)) ? (claim, read) : time;
        }
        else if (!isMeasurement)
        {
            isMeasurement = role == Role.MeasurementOrDevice && value.Number is not null;
            OfferId(role, isMeasurement ? 0 : claim, value);
        }

        if (isMeasurement && value.Number is { } number)
        {
            AddFeature(name, number);
        }
    }

    /// <summary>Equal claims are settled by value, because the order of properties must not matter.</summary>
    private void OfferId(Role role, int claim, JsonValue value)
    {
        if (claim == 0 || claim < stream.Claim || value.Text is not { } id)
        {
            return;
        }

        // Taking a message's number or UUID for the device would start a stream with every event.
        var isMessageId = role == Role.DeviceOrMessage && (value.Number is not null || Guid.TryParse(id, out _));
        if (!isMessageId && (claim > stream.Claim || string.CompareOrdinal(id, stream.Id) < 0))
        {
            stream = (claim, id, role == Role.MeasurementOrDevice ? NamedBy.Hint : NamedBy.Body);
        }
    }

    private int IndexOf(FieldName name)
    {
        var index = 0;
        while (index < Count && (features[index].Name.Hash != name.Hash || features[index].Name.Text != name.Text))
        {
            index++;
        }

        return index;
    }

    private void Set(FieldName name, double value)
    {
        var index = IndexOf(name);
        if (name.Text.Length > Limits.NameLength)
        {
            throw new RefusalException($"The feature name {Texts.Quote(name.Text)} is longer than the limit of {Limits.NameLength} characters.");
        }

        if (index == Limits.Features)
        {
            throw new RefusalException($"A reading has more than the limit of {Limits.Features} features. Exclude some, such as {Texts.Quote(name.Text)}.");
        }

        if (index == features.Length)
        {
            Array.Resize(ref features, index * 4);
        }

        features[index] = (name, value);
        Count = Math.Max(Count, index + 1);
    }
}
