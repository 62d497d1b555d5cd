using System.Text;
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
    private List<SpareText>? _spare;
    private Traits _traits;
    private Word? _word;
    private (int Claim, string? Id, NamedBy By, FieldName? Field) _stream;
    private DateTimeOffset? _time;
    private int _timeClaim;

    public int Count => _features.Count;

    /// <summary>The origin that the builder started with, and what the fields added to it.</summary>
    public Origin Origin
    {
        get
        {
            var settled = _origin.WithStream(_stream.Id, _stream.By).WithTime(_time);
            return SpareTexts(settled.Stream) is var spare && spare == settled.SpareTexts ? settled : settled with { SpareTexts = spare };
        }
    }

    /// <summary>False for nearly every plain reading, which then needs no second look from <see cref="LongFormat"/>.</summary>
    public bool MayBeLong => Has(Traits.AnyValue)
        && (Has((Traits.Naming & ~Traits.Sensor) | Traits.Quality)
            || (Has(Traits.Sensor) && (_spare?.Count > 0 || _origin.Stream is not null || _stream.Field?.Has(Traits.Sensor) != true)));

    /// <summary>
    /// This thread's one builder, emptied, for a reading that is built at once. New buffers would cost more than filling them.
    /// </summary>
    public static ReadingBuilder Scratch(FeatureFilter? filter, Origin origin)
    {
        var builder = _scratch ??= new(filter, origin);
        (builder._filter, builder._origin, builder._stream, builder._time, builder._timeClaim) = (filter, origin, default, null, 0);
        (builder._traits, builder._word) = (Traits.None, null);
        builder._features.Clear();
        builder._spare?.Clear();
        return builder;
    }

    /// <summary>Adds a value with everything nested in it. An object at the top needs no name.</summary>
    public ReadingBuilder Add(JsonValue value, FieldName? name = null, bool inList = false)
    {
        if (value.Kind == JsonKind.Object && (value.Raw.IsEmpty || name?.Meaning.Role != Role.Device))
        {
            for (var child = value.First; child is not null; child = child.Next)
            {
                var path = name?.Then(child.Name!) ?? child.Name!;
                _traits |= child.IsContainer ? path.Traits & (Traits.Value | Traits.Quality) : path.Traits;
                Add(child, path, inList);
            }
        }
        else if (value.Kind is JsonKind.Array or JsonKind.Lines && name?.Meaning.Role != Role.Device)
        {
            DropNumbering(_origin.HasOriginalNames ? null : value);

            // A list gives neither id nor time, so whoever wants only those can pass it over.
            var index = 0;
            for (var item = _filter == FeatureFilter.Nothing ? null : value.First; item is not null; item = item.Next)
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

    /// <summary>Adds a value under the name that a field gave it. A tag called <c>Counter</c> counts parts, not messages.</summary>
    public void AddSignal(FieldName name, JsonValue value, Word word)
    {
        var before = Count;
        if (name.Meaning.Role == Role.Counter && value.Number is { } count)
        {
            AddFeature(name, count);
        }
        else
        {
            Add(value, name, inList: true);
        }

        word = _origin.Component is { } component ? word.Within(component.Text) : word;
        _word = Count > before && !value.IsContainer && !_origin.IsSignal && _filter?.Allows(word.Plain) != false ? word : null;
    }

    /// <summary>Adds a feature whatever its name. A repeated name keeps its last value.</summary>
    public void AddFeature(FieldName name, double value)
    {
        if (_origin.Component is { } component)
        {
            var isWhole = _origin.IsSignal && name.Text.Equals(FieldName.Unnamed.Text, StringComparison.OrdinalIgnoreCase);
            name = isWhole ? component : component.Then(name);
        }

        if (_filter?.Allows(name.Text) != false)
        {
            _features.Set(name, value);
        }
    }

    /// <summary>Takes over another's features, unless one of them is here already.</summary>
    public bool TryAbsorb(ReadingBuilder other)
    {
        var (isFirst, isAbsorbed) = (Count == 0, _features.TryAdd(other._features));
        _word = isFirst ? other._word : isAbsorbed ? null : _word;
        return isAbsorbed;
    }

    /// <summary>Adds the measurements that stood around this reading, and returns how many of them it lacked.</summary>
    public int AddShared()
    {
        var own = Count;
        if (_origin.Shared is { } shared)
        {
            _features.AddMissing(shared._features);
        }

        return Count - own;
    }

    public Reading Build()
    {
        var (names, values) = _features.ToArrays();
        var (sender, moment) = _origin.Settle(_stream.Id, _stream.By, _time);
        var id = _origin.Group ?? sender ?? Reading.DefaultStream;
        var device = _origin.Group is not null && sender != id && sender?.Length <= Limits.IdLength ? sender : null;
        return id.Length > Limits.IdLength
            ? throw new RefusalException($"The stream id {Texts.Quote(id)} is longer than the limit of {Limits.IdLength} characters.")
            : new(id, moment, names, values) { Device = device, SpareTexts = SpareTexts(sender), Word = _word };
    }

    /// <summary>In <c>"strings":[{"string":1,…},{"string":2,…}]</c>, the numbers only count the items.</summary>
    private static void DropNumbering(JsonValue? list)
    {
        if (list is { First: { Kind: JsonKind.Object, First.Next: not null } first, Name.Key: [_, .., 's'] plural }
            && first.ByKey(plural[..^1]) is { Number: (0 or 1) and var start, Name.Key: var singular } counter
            && !counter.Name.Has(Traits.Value)
            && list.Children.Index().All(item => item.Item.ByKey(singular)?.Number == start + item.Index))
        {
            foreach (var item in list.Children)
            {
                item.ByKey(singular)!.Become(null);
            }
        }
    }

    private bool Has(Traits traits) => (_traits & traits) != 0;

    /// <summary>Those of the layers around, these fields' own, and the id if another has outranked it.</summary>
    private SpareText[]? SpareTexts(string? sender)
    {
        var isIdSpare = _stream.Id is not null && _stream.Id != sender;
        if (!isIdSpare && _spare is not { Count: > 0 })
        {
            return _origin.SpareTexts;
        }

        SpareText[] own = isIdSpare ? [SpareId(), .. _spare ?? []] : [.. _spare!];
        return _origin.SpareTexts is { } outer ? [.. own.Concat(outer).Take(SpareText.MostPerReading)] : own;
    }

    private SpareText SpareId() => new(_stream.Field!.Text, Encoding.UTF8.GetBytes(_stream.Id!));

    private void KeepSpare(FieldName name, JsonValue value)
    {
        if (value.Raw.Length is > 0 and <= SpareText.LongestText && !name.Has(Traits.Passing))
        {
            KeepSpare(new(name.Text, value.Raw));
        }
    }

    private void KeepSpare(SpareText text)
    {
        if ((_spare ??= []).Count < SpareText.MostPerReading - 1)
        {
            _spare.Add(text);
        }
    }

    private void AddField(FieldName name, JsonValue value, bool inList)
    {
        var (role, claim) = (name.Meaning.Role, inList ? 0 : name.Meaning.Claim);
        var isMeasurement = role == Role.Measurement || _filter?.Insists(name.Text) == true
            || (_origin.HasOriginalNames && Vocabulary.WasMeasurement(name));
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
            if (!isMeasurement && !TryTakeId(name, claim, value) && !inList && role != Role.Counter)
            {
                KeepSpare(name, value);
            }
        }

        if (isMeasurement && value.Number is { } number)
        {
            AddFeature(name, number);
        }
        else if (isMeasurement && !inList)
        {
            KeepSpare(name, value);
        }
    }

    /// <summary>Equal claims are settled by value, because the order of properties must not matter.</summary>
    private bool TryTakeId(FieldName name, int claim, JsonValue value)
    {
        if (claim == 0 || claim < _stream.Claim || value.Text is not { } id)
        {
            return false;
        }

        // Taking a message's number or UUID for the device would start a stream with every event.
        var role = name.Meaning.Role;
        var isMessageId = role == Role.DeviceOrMessage && (value.Number is not null || Guid.TryParse(id, out _));
        if (isMessageId || (claim == _stream.Claim && string.CompareOrdinal(id, _stream.Id) >= 0))
        {
            return false;
        }

        if (_stream.Id is not null)
        {
            KeepSpare(SpareId());
        }

        _stream = (claim, id, role == Role.MeasurementOrDevice ? NamedBy.Hint : NamedBy.Body, name);
        return true;
    }
}
