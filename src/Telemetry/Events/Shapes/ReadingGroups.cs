using IdkS.Telemetry.Fields;
using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Shapes;

/// <summary>Makes readings, oldest first, from formats that send each measurement as a record of its own.</summary>
internal sealed class ReadingGroups(Decoding decoding)
{
    private readonly Dictionary<(string? Group, string? Stream, double Moment), (ReadingBuilder Reading, HashSet<string> Names)> _open = [];
    private readonly List<(double Moment, ReadingBuilder Reading)> _all = [];

    /// <summary>Measurements of one stream and moment share a reading, until a name comes again.</summary>
    public void Add(Origin origin, double moment, FieldName name, JsonValue value)
    {
        if (!_open.TryGetValue((origin.Group, origin.Stream, moment), out var group) || !group.Names.Add(name.Text))
        {
            Budget.CheckReadings(_all.Count + 1);
            _open[(origin.Group, origin.Stream, moment)] = group = (decoding.Start(origin), [name.Text]);
            _all.Add((moment, group.Reading));
        }

        group.Reading.Add(value, name, inList: true);
    }

    public void Finish()
    {
        foreach (var (_, reading) in _all.OrderBy(group => group.Moment))
        {
            decoding.Add(reading);
        }
    }
}
