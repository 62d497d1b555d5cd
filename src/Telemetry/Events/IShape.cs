using IdkS.Telemetry.Json;

namespace IdkS.Telemetry;

/// <summary>One format of event. To add a format, add a class that implements this; the catalogue finds it.</summary>
internal interface IShape
{
    /// <summary>
    /// Property names of which every event in this format has one, at any depth. An event with no shape's marker, and no list of
    /// objects or of times in it, is read as plain JSON without asking any shape.
    /// </summary>
    string[] Markers { get; }

    /// <summary>A general shape is asked only after all the particular ones have declined.</summary>
    bool IsGeneral => false;

    /// <summary>The first release that knew the format. An earlier one's names come from the shapes that it had.</summary>
    Release Since => Release.Third;

    /// <summary>Returns false, having changed nothing, if the value is not in this format.</summary>
    bool TryRead(JsonValue value, Origin origin, Decoding decoding);
}

/// <summary>The releases that changed what events are called, by the format that they stored.</summary>
internal enum Release
{
    First,
    Third,
    Current,
}

internal interface IOriginalShape : IShape
{
    Release IShape.Since => Release.First;
}
