using IdkS.Service.Streams.Findings;

namespace IdkS.Service.Storage.Formats;

/// <summary>An answer to an incident that has not reached all its episodes yet.</summary>
/// <param name="SparesAnswered">For episodes that joined after the answer: it leaves alone those that have had one.</param>
/// <param name="Cursor">Where the list of its episodes goes on.</param>
internal sealed record PendingAnswer(string Incident, Review Review, bool SparesAnswered, string? Cursor = null);
