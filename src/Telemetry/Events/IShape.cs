using IdkS.Telemetry.Json;

namespace IdkS.Telemetry;

/// <summary>One format of event. To add a format, add a class that implements this; the catalogue finds it.</summary>
internal interface IShape
{
    /// <summary>
    /// Property names of which every event in this format has one, at any depth. An event with no shape's marker, and no list of
    /// objects or timed rows in a property, is read as plain JSON without asking any shape.
    /// </summary>
    string[] Markers { get; }

    /// <summary>A general shape is asked only after all the particular ones have declined.</summary>
    bool IsGeneral => false;

    /// <summary>Returns false, having changed nothing, if the value is not in this format.</summary>
    bool TryRead(JsonValue value, Origin origin, Decoding decoding);
}

/// <summary>A format that version 0.1 knew. Only these are asked for an event's <see cref="Origin.HasOriginalNames"/>.</summary>
internal interface IOriginalShape : IShape;
