using System.Buffers;
using System.IO.Pipes;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace IdkS.Cli.Scoring;

/// <summary>
/// Buffered standard output that notices when its reader has gone, as <c>head</c> does. The console's own stream hides that.
/// </summary>
internal sealed class StandardOutput : TextWriter
{
    private const int Block = 16 * 1024;

    /// <summary>Lives as long as the process: disposing a pipe stream waits for ever for a handle that it does not own.</summary>
    private static readonly Stream Destination = OpenPipe() ?? Console.OpenStandardOutput();

    private readonly ArrayBufferWriter<char> _pending = new(2 * Block);

    public override Encoding Encoding => Encoding.UTF8;

    /// <summary>From then on, what is written goes nowhere.</summary>
    public bool IsClosed { get; private set; }

    public override void Write(char value) => Write(new ReadOnlySpan<char>(in value));

    public override void Write(string? value) => Write(value.AsSpan());

    public override void Write(ReadOnlySpan<char> buffer)
    {
        buffer.CopyTo(_pending.GetSpan(buffer.Length));
        _pending.Advance(buffer.Length);
        if (_pending.WrittenCount >= Block && buffer is [.., '\n'])
        {
            Flush();
        }
    }

    public override void Flush()
    {
        using var buffer = MemoryPool<byte>.Shared.Rent(Encoding.GetMaxByteCount(_pending.WrittenCount));
        var bytes = buffer.Memory.Span[..Encoding.GetBytes(_pending.WrittenSpan, buffer.Memory.Span)];
        _pending.ResetWrittenCount();
        try
        {
            if (!IsClosed && bytes.Length > 0)
            {
                Destination.Write(bytes);
            }
        }
        catch (IOException) when (Destination is PipeStream)
        {
            IsClosed = true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new CommandException($"Cannot write the output: {error.Message}", error);
        }
    }

    protected override void Dispose(bool disposing)
    {
        Flush();
        base.Dispose(disposing);
    }

    private static AnonymousPipeClientStream? OpenPipe()
    {
        try
        {
            return OperatingSystem.IsWindows() ? null : new(PipeDirection.Out, new SafePipeHandle(1, ownsHandle: false));
        }
        catch (IOException)
        {
            // A file or a terminal.
            return null;
        }
    }
}
