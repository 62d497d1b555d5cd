namespace IdkS.Alarms;

/// <summary>One step from a reading's signals to its alarm. <see cref="AlarmStages"/> has their order.</summary>
internal interface IAlarmStage
{
    /// <summary>Adds, drops or weighs the findings of a suspect reading. It learns nothing.</summary>
    void Judge(Examination reading);

    /// <summary>Learns from any reading, once all stages have judged it.</summary>
    void Learn(Examination reading)
    {
    }
}
