namespace IdkS.Service.Streams.Findings;

/// <summary>Keeps a property of a record out of the API and of posts.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class StoredOnlyAttribute : Attribute;
