using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IdkS.Settings;
using IdkS.State;

namespace IdkS.Service.Streams.State;

/// <summary>The readings that a stream has learnt since its snapshot, exactly as its detector was given them.</summary>
/// <remarks>
/// A stored format. Each reading is its enqueued ticks, a byte that says which of two parts follow, its own time (ticks, and an offset
/// in minutes), new options for the detector (a length, and the detector's own format), and a count of features. Each feature is its
/// name's number and its value. A name's UTF-16 units follow its number the first time.
/// </remarks>
internal sealed class Tail
{
    private const byte HasTime = 1;
    private const byte HasOptions = 2;

    private readonly OrderedDictionary<string, bool> _numbers = [];
    private byte[] _bytes = [];
    private int _length;

    public int Count { get; private set; }

    public ReadOnlySpan<byte> Bytes => _bytes.AsSpan(0, _length);

    public long ApproximateBytes => _bytes.Length + (96L * _numbers.Count);

    /// <exception cref="InvalidDataException">The bytes are not a tail.</exception>
    public static List<Entry> Read(ReadOnlySpan<byte> bytes)
    {
        var (entries, known) = (new List<Entry>(), new List<string>());
        try
        {
            while (!bytes.IsEmpty)
            {
                var receivedAt = new DateTime(Take<long>(ref bytes), DateTimeKind.Utc);
                var parts = Take<byte>(ref bytes);
                DateTimeOffset? time = (parts & HasTime) != 0
                    ? new(Take<long>(ref bytes), TimeSpan.FromMinutes(Take<short>(ref bytes)))
                    : null;
                var options = (parts & HasOptions) != 0 ? TakeOptions(ref bytes) : null;
                var count = Take<ushort>(ref bytes);
                var (names, values) = (new string[count], new double[count]);
                for (var i = 0; i < count; i++)
                {
                    var number = Take<byte>(ref bytes);
                    if (number == known.Count)
                    {
                        var size = sizeof(char) * Take<ushort>(ref bytes);
                        known.Add(new(MemoryMarshal.Cast<byte, char>(bytes[..size])));
                        bytes = bytes[size..];
                    }

                    (names[i], values[i]) = (known[number], Take<double>(ref bytes));
                }

                entries.Add(new(names, values, time, receivedAt, options));
            }
        }
        catch (ArgumentException error)
        {
            throw new InvalidDataException("Its readings are unreadable.", error);
        }

        return entries;
    }

    public void Add(Entry entry)
    {
        Put(entry.ReceivedAt.Ticks);
        Put((byte)((entry.Time is null ? 0 : HasTime) | (entry.Options is null ? 0 : HasOptions)));
        if (entry.Time is { } time)
        {
            Put(time.Ticks);
            Put((short)time.TotalOffsetMinutes);
        }

        if (entry.Options is { } options)
        {
            PutOptions(options);
        }

        Put((ushort)entry.Names.Length);
        for (var index = 0; index < entry.Names.Length; index++)
        {
            var (name, value) = (entry.Names[index], entry.Values[index]);
            var isNew = _numbers.TryAdd(name, true, out var number);
            Put(checked((byte)number));
            if (isNew)
            {
                Put((ushort)name.Length);
                Append(MemoryMarshal.AsBytes(name.AsSpan()));
            }

            Put(value);
        }

        Count++;
    }

    private static T Take<T>(ref ReadOnlySpan<byte> bytes)
        where T : unmanaged
    {
        var value = MemoryMarshal.Read<T>(bytes);
        bytes = bytes[Unsafe.SizeOf<T>()..];
        return value;
    }

    private static DetectorOptions TakeOptions(ref ReadOnlySpan<byte> bytes)
    {
        var length = Take<int>(ref bytes);
        var reader = new StateReader(bytes[..length]);
        bytes = bytes[length..];
        return OptionsFormat.Restore(ref reader);
    }

    private void PutOptions(DetectorOptions options)
    {
        var writer = new StateWriter(expectedBytes: 256);
        OptionsFormat.Save(writer, options);
        var saved = writer.Finish();
        Put(saved.Length);
        Append(saved);
    }

    private void Put<T>(T value)
        where T : unmanaged => Append(MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in value)));

    private void Append(ReadOnlySpan<byte> bytes)
    {
        if (_length + bytes.Length > _bytes.Length)
        {
            Array.Resize(ref _bytes, (_length + bytes.Length) * 3 / 2);
        }

        bytes.CopyTo(_bytes.AsSpan(_length));
        _length += bytes.Length;
    }

    /// <param name="Options">Null unless they change with this reading.</param>
    internal readonly record struct Entry(
        string[] Names, double[] Values, DateTimeOffset? Time, DateTime ReceivedAt, DetectorOptions? Options = null);
}
