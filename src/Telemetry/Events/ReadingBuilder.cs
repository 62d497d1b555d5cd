using IdkS.Telemetry.Fields;
using IdkS.Telemetry.Json;

namespace IdkS.Telemetry;

/// <summary>Gathers one reading from plain JSON: nested numbers become features, and the best id and time are picked by name.</summary>
internal sealed class ReadingBuilder(FeatureFilter? filter, Origin origin)
{
    [ThreadStatic]
    private static ReadingBuilder? _scratch;

    private FeatureFilter? _filter = filter;
    private Origin _origin = origin;
    private FeatureSet _features = new();
    private (int Claim, string? Id, NamedBy By) _stream;
    private DateTimeOffset? _time;
    private int _timeClaim;

    public int Count => _features.Count;

    /// <summary>The origin that the builder started with, and what the fields added to it.</summary>
    public Origin Origin => _origin.WithStream(_stream.Id, _stream.By).WithTime(_time);

    /// <summary>
    /// This thread's one builder, emptied, for a reading that is built at once. New buffers would cost more than filling them.
    /// </summary>
    public static ReadingBuilder Scratch(FeatureFilter? filter, Origin origin)
    {
        var builder = _scratch ??= new(filter, origin);
        (builder._filter, builder._origin, builder._stream, builder._time, builder._timeClaim) = (filter, origin, default, null, 0);
        builder._features.Clear();
        return builder;
    }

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
        name = _origin.Component?.Then(name) ?? name;
        if (_filter?.Allows(name.Text) != false)
        {
            _features.Set(name, value);
        }
    }

    public Reading Build()
    {
        if (_origin.Shared is { } shared)
        {
            _features.AddMissing(shared._features);
        }

        var (names, values) = _features.ToArrays();
        var (sender, moment) = _origin.Settle(_stream.Id, _stream.By, _time);
        var id = _origin.Group ?? sender ?? Reading.DefaultStream;
        var device = _origin.Group is not null && sender != id && sender?.Length <= Limits.IdLength ? sender : null;
        return id.Length > Limits.IdLength
            ? throw new RefusalException($"The stream id {Texts.Quote(id)} is longer than the limit of {Limits.IdLength} characters.")
            : new(id, moment, names, values) { Device = device };
    }

    private void AddField(FieldName name, JsonValue value, bool inList)
    {
        var (role, claim) = (name.Meaning.Role, inList ? 0 : name.Meaning.Claim);
        var isMeasurement = role == Role.Measurement || _filter?.Insists(name.Text) == true;
        if (!isMeasurement && role is Role.Time or Role.MeasurementOrTime)
        {
            var read = value.Time;
            isMeasurement = read is null && role == Role.MeasurementOrTime;
            if (read is not null && (claim > _timeClaim || (claim > 0 && claim == _timeClaim && read > _time)))
            {
                (_timeClaim, _time) = (claim, read);
            }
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
        if (claim == 0 || claim < _stream.Claim || value.Text is not { } id)
        {
            return;
        }

        // Taking a message's number or UUID for the device would start a stream with every event.
        var isMessageId = role == Role.DeviceOrMessage && (value.Number is not null || Guid.TryParse(id, out _));
        if (!isMessageId && (claim > _stream.Claim || string.CompareOrdinal(id, _stream.Id) < 0))
        {
            _stream = (claim, id, role == Role.MeasurementOrDevice ? NamedBy.Hint : NamedBy.Body);
        }
    }
}
