using IdkS.Telemetry.Fields;

namespace IdkS.Telemetry;

/// <summary>Who named a stream. A later one outranks an earlier.</summary>
internal enum NamedBy
{
    Nobody,

    /// <summary>A field such as <c>sensor</c>, which may name a kind of device rather than one device.</summary>
    Hint,
    PartitionKey,

    /// <summary>An MQTT topic, a CloudEvents subject or a SenML base name.</summary>
    Subject,
    Body,

    /// <summary>A platform that wrapped the device's payload.</summary>
    Envelope,
    HubProperty,
}

/// <summary>What the layers around a value have said about it, from the event's properties inwards.</summary>
internal sealed record Origin
{
    private NamedBy _namedBy;
    private bool _isTimeSet;

    public static Origin Unknown { get; } = new();

    public string? Stream { get; private init; }

    /// <summary>The stream that the settings name. It takes the place of <see cref="Stream"/>, which then tells the device.</summary>
    public string? Group { get; private init; }

    public DateTimeOffset? Time { get; private init; }

    /// <summary>Goes before each feature's name, so that two parts of a device can both report <c>temperature</c>.</summary>
    public FieldName? Component { get; private init; }

    /// <summary>Whether <see cref="Component"/> names a signal. It then replaces <c>value</c>, and signals share readings.</summary>
    public bool IsSignal { get; private init; }

    public SpareText[]? SpareTexts { get; init; }

    /// <summary>Measurements that stood beside a list of readings, and belong to each of them.</summary>
    public ReadingBuilder? Shared { get; init; }

    /// <summary>Whether the setting <c>PayloadPath</c> has been followed.</summary>
    public bool IsPayload { get; init; }

    /// <summary>The release whose names are wanted, for the streams that it stored.</summary>
    public Release Release { get; init; } = Release.Current;

    /// <summary>Whether features are named by their paths, as version 0.1 did.</summary>
    public bool HasOriginalNames => Release == Release.First;

    public Origin WithStream(string? id, NamedBy by) =>
        by >= _namedBy && Texts.Trim(id) is { } stream ? this with { Stream = Texts.Cut(stream, Limits.IdLength), _namedBy = by } : this;

    public Origin WithGroup(string? id) => Texts.Trim(id) is { } group ? this with { Group = Texts.Cut(group, Limits.IdLength) } : this;

    /// <summary>An inner time is nearer the measurement and wins, except over the one that the settings point to.</summary>
    public Origin WithTime(DateTimeOffset? time, bool bySetting = false) =>
        time is not null && (bySetting || !_isTimeSet) ? this with { Time = time, _isTimeSet = bySetting } : this;

    /// <summary>The stream and the time that hold once a reading's own fields have had their say.</summary>
    public (string? Stream, DateTimeOffset? Time) Settle(string? id, NamedBy by, DateTimeOffset? time) =>
        (by >= _namedBy ? id ?? Stream : Stream, _isTimeSet ? Time : time ?? Time);

    public Origin WithComponent(string? name) => Texts.Trim(name) is { } text ? this with { Component = FieldName.Of(text) } : this;

    /// <summary>Puts a name after the component, and so before each feature's.</summary>
    public Origin Within(FieldName name) => this with { Component = Component?.Then(name) ?? name, IsSignal = false };

    public Origin ForSignal(FieldName name) => Within(name) with { IsSignal = true };

    public Origin ForSignal(string? name) => Texts.Trim(name) is { } text ? ForSignal(FieldName.Of(text)) : this;

    /// <summary>Whether the stream is already this device's: its id, or a topic with its id as a step.</summary>
    public bool Tells(string device) => Stream?.Split('/').Contains(device, StringComparer.OrdinalIgnoreCase) == true;

    /// <summary>A device that a platform names. Behind a gateway in IoT Hub it cannot be the stream, so it goes before the names.</summary>
    public Origin WithDevice(string? id) =>
        _namedBy == NamedBy.HubProperty && Group is null && id is not null && !Tells(id) ? ForSignal(id) : WithStream(id, NamedBy.Envelope);

    /// <summary>Where the platform tells nothing new, its payload keeps the stream and the names that it has as plain JSON.</summary>
    public Origin WithDevice(string? id, FieldName payload) => id is null || Tells(id) ? Within(payload) : WithDevice(id);
}
