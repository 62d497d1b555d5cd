using IdkS.Service.Rules;
using IdkS.Service.Streams.Findings;
using Microsoft.AspNetCore.Http;

namespace IdkS.Service.Api;

internal static class JsonBody
{
    public const int MostBytes = 16 << 10;

    /// <summary>Reads a small body. Whatever is wrong with it becomes a 400 that names the field.</summary>
    public static async Task<T> ReadJsonAsync<T>(this HttpRequest request, Func<JsonFields, T> read, CancellationToken cancellation)
    {
        var body = new byte[MostBytes + 1];
        var length = await request.Body.ReadAtLeastAsync(body, body.Length, throwOnEndOfStream: false, cancellation);
        try
        {
            return length <= MostBytes
                ? JsonFields.Read(body.AsSpan(0, length), read)
                : throw new FormatException($"A body can have at most {MostBytes} bytes, and a note {Review.NoteLength} characters.");
        }
        catch (FormatException wrong)
        {
            throw new BadHttpRequestException(wrong.Message, wrong);
        }
    }
}
