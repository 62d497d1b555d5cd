using IdkS.Peers;
using IdkS.Service.Streams.Events;
using IdkS.State;

namespace IdkS.Service.Streams.Samples;

/// <summary>Writes or reads samples. A text or a set of features is spelt out the first time, and is a number after that.</summary>
/// <remarks>A stored format. One instance serves one state, in one direction.</remarks>
internal sealed class SampleFormat
{
    private readonly OrderedDictionary<string, bool> _texts = [];
    private readonly OrderedDictionary<FeatureSet, bool> _sets = [];

    public void Write(StateWriter state, Sample sample)
    {
        Write(state, sample.Stream);
        Write(state, sample.Device ?? "");
        Write(state, sample.Features);
        Write(state, sample.Position.Hub);
        Write(state, sample.Position.Partition);
        state.Value(sample.Position.Sequence);
        state.Value(sample.Position.EnqueuedAt.Ticks);
        state.Value(sample.Time.Ticks);
        state.Count((2 * sample.Reading) + (sample.IsHistory ? 1 : 0));

        // A wide stream often sends few of its features at a time.
        state.Count(sample.Values.Length - sample.Values.AsSpan().Count(double.NaN));
        for (var place = 0; place < sample.Values.Length; place++)
        {
            if (!double.IsNaN(sample.Values[place]))
            {
                state.Count(place);
                state.Value(sample.Values[place]);
            }
        }
    }

    public Sample Read(ref StateReader state)
    {
        var (stream, device, features) = (ReadText(ref state), ReadText(ref state), ReadFeatures(ref state));
        var position = new EventPosition(ReadText(ref state), ReadText(ref state), state.Value<long>(), ReadTime(ref state));
        var (time, reading, values) = (ReadTime(ref state), state.Count(0, long.MaxValue), new double[features.Names.Length]);
        Array.Fill(values, double.NaN);
        for (var left = state.Count(0, values.Length); left > 0; left--)
        {
            values[state.Count(0, values.Length - 1)] = state.Finite();
        }

        return new(stream, features, values, time, position, reading / 2, device is "" ? null : device, IsHistory: reading % 2 == 1);
    }

    public void Write(StateWriter state, string text)
    {
        var isNew = _texts.TryAdd(text, true, out var number);
        state.Count(number);
        if (isNew)
        {
            state.Text(text);
        }
    }

    public string ReadText(ref StateReader state)
    {
        var number = state.Count(0, _texts.Count);
        StateReader.Require(number < _texts.Count || _texts.TryAdd(state.Text(), true), "a text is spelt out twice");
        return _texts.GetAt(number).Key;
    }

    public void Write(StateWriter state, FeatureSet features)
    {
        var isNew = _sets.TryAdd(features, true, out var number);
        state.Count(number);
        if (isNew)
        {
            state.Count(features.Names.Length);
            Array.ForEach(features.Names, name => Write(state, name));
            state.Values<bool>(features.Counters);
        }
    }

    public FeatureSet ReadFeatures(ref StateReader state)
    {
        var number = state.Count(0, _sets.Count);
        if (number == _sets.Count)
        {
            var names = new string[state.Count(0, Detector.MaxFeatures)];
            for (var index = 0; index < names.Length; index++)
            {
                names[index] = ReadText(ref state);
            }

            var counters = new bool[names.Length];
            state.Values<bool>(counters);
            StateReader.Require(_sets.TryAdd(new(names, counters), true), "a set of features is spelt out twice");
        }

        return _sets.GetAt(number).Key;
    }

    public static DateTime ReadTime(ref StateReader state) =>
        new(Math.Clamp(state.Value<long>(), 0, DateTime.MaxValue.Ticks), DateTimeKind.Utc);
}
