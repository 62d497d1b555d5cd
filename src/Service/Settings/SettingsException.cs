namespace IdkS.Service.Settings;

/// <summary>A setting is missing, unknown or out of range. The message names it and is fit to show to a user.</summary>
internal sealed class SettingsException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>Runs a check that does not know which section its values came from.</summary>
    public static void Check(string section, Action validate)
    {
        try
        {
            validate();
        }
        catch (ArgumentException error)
        {
            throw new SettingsException($"{section}: {error.Message}", error);
        }
    }
}
