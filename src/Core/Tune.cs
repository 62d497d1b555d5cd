#pragma warning disable CA1805
namespace IdkS;
internal static class Tune
{
    public static double CodeStay = 8, CodeFar = 12, JumpM = 1.4, JumpD = 20, ShiftM = 1.8, ShiftD = 10, DriftM = 2, DriftD = 20, DriftF = 0.8,
    NoisyM = 1.4, NoisyD = 4, NoisyC = 1, CalmM = 2.5, CalmD = 2, CalmC = 1, RhyM = 2.5, RhyD = 1, RhyF = 10, RhyC = 1, DayM = 2, DayD = 10, DayF = 2, WeekM = 2, WeekD = 10, WeekF = 2,
    StuckM = 3, StuckD = 2, StuckF = 10, StuckC = 0, NovM = 2.5, NovD = 4, NovF = 0.02, LastM = 3, LastD = 2, Slope = 5, MinBlocks = 10, TailCap = 10, Notice = 0.6, Youth = 110, LeastBlocks = 6,
    ShiftV = 0, NoiseN = 24, ShiftFrom = 1, ShiftTo = 8, DriftCap = 24, DriftLag = 3, RhyLine = 0.25, DayW = 1, DayS = 0.1, Fade = 0.5, LeastDays = 3, LeastWeeks = 1,
    RoutineSize = 1.5, RoutineDays = 2, RoutineWeek = 2, Held = 32, Near = 0.3, Worse = 1.5, Repeats = 3, Gross = 8, Episodes = 2, Hold = 100, HoldOn = 100,
    Excused = 10, Settle = 100, UseRoutines = 1, UseSwitches = 1, High = 0.75, Off = 0, ResF = 1.1, Other = 0.3, ResN = 0.5, Lone = 0.2, LoneSlow = 0.1, LoneAll = 0,
    ResA = 0.7, JumpL = 0, JumpO = 0.3, ShiftL = 1, ShiftO = 1, RoutineAny = 1, IsoLo = 4, IsoHi = 5, IsoP = 1, MinRanks = 2, MaxShare = 0.12, Quad = 30, Gamma = 0, Keep = 24, Tol = 15, TolW = 10, TolDst = 5, RoutineFade = 1, RoutineLeast = 0.5, Learn = 1, Widen = 0, ExcuseHolds = 1, Pad = 0.5, Cap = 4, Together = 0.85, StreamGross = 8, StreamOn = 0, GapF = 3;
}
