using Apache.Arrow.Types;
using IdkS.Telemetry.Files.Records;
using IdkS.Telemetry.Files.Tables;
using ParquetSharp;
using ParquetSharp.Arrow;
using ParquetSharp.Schema;

namespace IdkS.Telemetry.Files.Binary;

/// <summary>Parquet, through Arrow's own reader. Flat columns are a table; nested ones and stored events are records, as in JSON.</summary>
internal static class ParquetFile
{
    private const string Format = "Parquet";

    /// <summary>What a value takes in memory once it is unpacked, with its levels.</summary>
    private const int ValueBytes = 12;

    /// <summary>Parquet numbers its row groups in 16 bits. A longer list of fields could nest until the reader's stack overflows.</summary>
    private const int LongestIndexList = short.MaxValue;

    public static IRowSource Open(Stream source, FileSettings settings, Notes notes)
    {
        var total = Math.Max(1d, Damage.Guard(Format, () => CountRowsWithinLimits(source)));
        var fields = Damage.Guard(Format, () =>
        {
            using var reader = OpenReader(source);
            return reader.Schema.FieldsList;
        });
        if (fields.All(field => field.DataType is not NestedType && !StoredEvent.IsBody(field.Name)))
        {
            // The names are line 1, as they would be in CSV.
            var rows = ReadRows(source).Select(row => row.Select(cell => cell.Value)).Prepend(fields.Select(field => field.Name))
                .Select((cells, i) => TableRow.Of(i + 1L, cells));
            return new TableSource(new(Damage.Guard(Format, rows), row => row / total) { HasHeader = true }, settings, notes);
        }

        notes.Unit = "Record";
        var records = ReadRows(source).Select((row, i) => TypedJson.Record(i + 1L, i / total, row));
        return new JsonSource(Damage.Guard(Format, records), settings, notes);
    }

    private static FileReader OpenReader(Stream source)
    {
        using var pages = ReaderProperties.GetDefaultReaderProperties();
        pages.EnablePageChecksumVerification();
        using var arrays = ArrowReaderProperties.GetDefault();
        (arrays.BatchSize, arrays.PreBuffer, arrays.ArrowExtensionEnabled) = (IRowSource.SampleRows, false, true);

        // In nanoseconds, a year such as 9999 would wrap round.
        arrays.CoerceInt96TimestampUnit = Apache.Arrow.Types.TimeUnit.Microsecond;
        return new(source, pages, arrays, leaveOpen: true);
    }

    private static long CountRowsWithinLimits(Stream source)
    {
        using var index = ReaderProperties.GetDefaultReaderProperties();
        index.SetThriftContainerSizeLimit(LongestIndexList);
        using var bytes = new ParquetSharp.IO.ManagedRandomAccessFile(source, leaveOpen: true);
        using var file = new ParquetFileReader(bytes, index);

        // A list takes two levels of the schema.
        if (IsDeeper(file.FileMetaData.Schema.SchemaRoot, 2 * Limits.Nesting))
        {
            throw new BadFileException($"The columns are nested deeper than the limit of {Limits.Nesting} levels.");
        }

        for (var number = 0; number < file.FileMetaData.NumRowGroups; number++)
        {
            using var group = file.RowGroup(number);
            var unpacked = Enumerable.Range(0, group.MetaData.NumColumns).Sum(column => UnpackedBytes(group.MetaData, column));
            Inflation.Check(unpacked, Inflation.MostBytes, "A row group");
        }

        return file.FileMetaData.NumRows;
    }

    private static bool IsDeeper(Node node, int levels) =>
        node is GroupNode group && (levels == 0 || group.Fields.Any(field => IsDeeper(field, levels - 1)));

    private static double UnpackedBytes(RowGroupMetaData group, int column)
    {
        using var chunk = group.GetColumnChunkMetaData(column);
        return Math.Abs((double)chunk.TotalUncompressedSize) + (ValueBytes * (double)Math.Max(group.NumRows, chunk.NumValues));
    }

    /// <summary>A row points into its batch's native memory, so it must be used before the next is asked for.</summary>
    private static IEnumerable<IEnumerable<Property>> ReadRows(Stream source)
    {
        using var reader = OpenReader(source);
        using var batches = reader.GetRecordBatchReader();
        while (batches.ReadNextRecordBatchAsync().AsTask().GetAwaiter().GetResult() is { } next)
        {
            using var batch = next;
            var columns = batch.Arrays.ToArray();
            for (var row = 0; row < batch.Length; row++)
            {
                yield return ArrowValues.Properties(batch.Schema.FieldsList, columns, row);
            }
        }
    }
}
