namespace IdkS.Alarms;

/// <summary>A part that a detector can be made to do without, to measure what the part is worth.</summary>
internal enum Part
{
    Nothing,
    Kernel,
    Jumps,
    Shifts,
    Level,
    Noise,
    Rhythm,
    Schedule,
    Health,
    Agreement,
    Routines,
    Switches,
    HoldOff,
}
