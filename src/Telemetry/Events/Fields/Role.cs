namespace IdkS.Telemetry.Fields;

/// <summary>What a field's name says about its value.</summary>
internal enum Role
{
    Measurement,

    /// <summary>Like <c>sensor</c>: a measurement when it is a number, and otherwise the name of what measured.</summary>
    MeasurementOrDevice,

    /// <summary>Like <c>t</c> or <c>cycleTime</c>: a measurement unless its value is a date.</summary>
    MeasurementOrTime,

    Device,

    /// <summary>A bare <c>id</c>, which is the device's in some firmware and the message's in others.</summary>
    DeviceOrMessage,

    Identifier,
    Counter,
    Time,
}

/// <summary>
/// A role, and how good a claim the field has to be the stream's id or the reading's time: the higher the better, 0 for none.
/// </summary>
internal readonly record struct Meaning(Role Role, int Claim = 0)
{
    public bool MayMeasure => Role <= Role.MeasurementOrTime;

    /// <summary>What a message calls the field; null for a measurement.</summary>
    public string? Noun => Role switch
    {
        Role.Measurement => null,
        Role.Time or Role.MeasurementOrTime => "a time",
        Role.Counter => "a counter",
        _ => "an id",
    };
}
