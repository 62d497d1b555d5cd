namespace IdkS.Service.Storage.Formats;

/// <summary>The latest commit of the fleet whose outbox has been emptied.</summary>
internal sealed record Published(long Generation);
