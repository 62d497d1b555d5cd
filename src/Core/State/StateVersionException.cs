namespace IdkS;

/// <summary>A saved state comes from a newer release. It is not damaged, so do not overwrite it.</summary>
public sealed class StateVersionException : Exception
{
    internal StateVersionException(int found, int supported)
        : base($"The state has format version {found}, and this release reads up to version {supported}. Upgrade to open it.")
    {
    }
}
