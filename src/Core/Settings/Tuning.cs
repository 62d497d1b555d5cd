namespace IdkS.Settings;

/// <summary>The tuned numbers between a reading and an alarm, each with its reason. Lengths are in readings.</summary>
internal static class Tuning
{
    // ---- Fences: how high a signal gets in the ordinary course of things.

    /// <summary>A fence keeps one peak for each block, so that an incident counts once, however many readings it has.</summary>
    public const int Block = 100;

    /// <summary>Blocks double from this length, so that a short file has a fence too.</summary>
    public const int FirstBlock = 32;

    /// <summary>Two weeks at a reading a minute, so that a weekly event is seen twice.</summary>
    public const int BlocksKept = 200;

    /// <summary>The peaks of averages vary too much to be judged by fewer. A jump or a gap needs only one.</summary>
    public const int LeastBlocks = 6;

    /// <summary>A bar that rests on this many readings is twice as high: a short record is soon beaten by chance.</summary>
    public const double Youth = 80;

    /// <summary>
    /// A move that this many of the blocks kept reach is a habit. Rarer ones are incidents, which must not hide each other.
    /// </summary>
    public const int Often = 20;

    /// <summary>What a peak's margin grows by, times the root of the share of blocks that pass it.</summary>
    public const double Widening = 2.4;

    /// <summary>The tail of a feature that mostly rests is endless, and it must still be able to alarm.</summary>
    public const double MostTail = 10;

    // ---- Margins: how many times its fence a signal must reach. A jump and an average of steps need none.

    /// <summary>For what varies about as much as a shift does.</summary>
    public const double Margin = 2;

    /// <summary>For waits and single misfits, whose peaks have a long tail.</summary>
    public const double WideMargin = 3;

    /// <summary>Drift is measured from the edge of all that was seen, so less than its record is already far.</summary>
    public const double DriftMargin = 0.64;

    /// <summary>The average misfit is bounded, and a slipping belt between two gears must still get over its bar.</summary>
    public const double RelationMargin = 2.5;

    // ---- Floors: the least that a fence counts as, so that a signal which was always near 0 does not alarm at a trifle.

    /// <summary>In widths of the band.</summary>
    public const double LeastDrift = 0.16;

    /// <summary>In widths of the hour's range.</summary>
    public const double LeastSchedule = 0.5;

    /// <summary>In the neighbours' spread. Gaussian noise reaches about this in a block.</summary>
    public const double LeastMisfit = 2.5;

    /// <summary>The same for the average misfit.</summary>
    public const double LeastRelation = 0.32;

    /// <summary>Rounding and lost messages give shorter waits to any sensor.</summary>
    public const int LeastWait = 10;

    // ---- Signals.

    /// <summary>The share of an ordinary move that is allowed the other way: what has only risen so far may yet fall.</summary>
    public const double Mirrored = 0.25;

    /// <summary>The span of the averages of level and noise: long enough to halve the noise twice, and short beside a block.</summary>
    public const int Average = 24;

    /// <summary>The blocks that the band of a level spans. That is three weeks of weather at five minutes.</summary>
    public const int BandBlocks = 60;

    /// <summary>A feature's range is taken over spells of this length, which hold a whole cycle of most machines.</summary>
    public const int Spell = 256;

    /// <summary>The spells whose median gives the range. They span the kernel's usual window.</summary>
    public const int Spells = 8;

    /// <summary>So small a part of a range, or of a spell, is not worth a word.</summary>
    public const double Fringe = 0.125;

    /// <summary>Plain noise spans fewer of its own steps, so a narrower range has no cycle in it, and a longer jump is a leap.</summary>
    public const double NoiseWidth = 4.5;

    /// <summary>What a counter's falls fade by at each reading, so that those of a restart loop add up.</summary>
    public const double FallFading = 0.02;

    /// <summary>In seconds. A shorter gap is an outage that the device will make up for, unless it loses a block of readings.</summary>
    public const double Overnight = 12 * 3600;

    // ---- Relations.

    /// <summary>Added to the correlations' diagonal, so that twin sensors leave the line defined.</summary>
    public const double Ridge = 0.001;

    /// <summary>A reading fits if this many neighbours agree with it. Fewer could be outliers, and more would hide a rare mode.</summary>
    public const int Witnesses = 3;

    /// <summary>In widths of the feature. No relation is trusted to hold more exactly.</summary>
    public const double Exactness = 0.01;

    /// <summary>The most spreads or widths that a reading counts for in a slow signal, so that one wild value raises no fence.</summary>
    public const double MostCounted = 4;

    /// <summary>The span of the average misfit. It outlasts a visit to a corner that the kernel hardly knows.</summary>
    public const int RelationAverage = 32;

    /// <summary>Features that fit at least this share as badly as the worst are all suspects.</summary>
    public const double Tie = 0.6;

    // ---- Many features.

    /// <summary>What each doubling of the features adds to a lone signal's bar, for each unit of its tail.</summary>
    public const double Chance = 0.45;

    /// <summary>The tail of Gaussian noise, which the stream's fence allows for by itself.</summary>
    public const double SteadyTail = 0.3;

    /// <summary>Added to the tail of a feature's slow signals, whose fences have seen few independent peaks.</summary>
    public const double SlowTail = 4;

    /// <summary>
    /// How many times the stream's fence one feature must reach. The strongest of many is seldom further ahead by chance.
    /// </summary>
    public const double StreamMargin = 1.5;

    /// <summary>Noise gets this near its bar in most blocks, so less is no evidence.</summary>
    public const double LeastEvidence = 0.5;

    // ---- Alarms and episodes.

    /// <summary>The evidence that the high sensitivity asks for. It about doubles the episodes.</summary>
    public const double High = 0.75;

    /// <summary>The evidence that the low sensitivity asks for. It about halves them.</summary>
    public const double Low = 2;

    /// <summary>Evidence that is worth telling even in the wake of another feature's alarm.</summary>
    public const double Gross = 4;

    /// <summary>Evidence this many times the worst so far is news even in its wake, so that a chance alarm hides no true one.</summary>
    public const double Worse = 1.5;

    /// <summary>Evidence this many times stronger was garbage, of which a real fault is no aftermath.</summary>
    public const double Garbage = 1000;

    /// <summary>The readings of a move that may alarm, so that a short burst is marked whole.</summary>
    public const int FirstAlarms = 3;

    /// <summary>Anomalies this close together are one episode, whatever their features.</summary>
    public const int EpisodeGap = 10;

    /// <summary>
    /// A fault is over after this many ordinary readings. By then a move has left the averages, and flapping would have shown.
    /// </summary>
    public const int Recovery = 40;

    /// <summary>
    /// A step towards the expected value is a recovery if it undoes this share of the fault's first move. A smaller one is news.
    /// </summary>
    public const double WayBack = 0.1;

    /// <summary>
    /// A fault that lasts this long is the new normal. It must not leave the kernel's usual window without sound readings.
    /// </summary>
    public const int AcceptAfter = 1000;

    // ---- Peers. They share the margins, blocks and spans above.

    /// <summary>Devices move together if most of their swings correlate this much with the median's. Chance gives less.</summary>
    public const double Together = 0.15;

    // ---- Habits.

    /// <summary>A fault may come twice. What has come this often is how the machine works.</summary>
    public const int HabitAfter = 3;

    /// <summary>In minutes. A daily job may start two readings early or late, at the common interval of five.</summary>
    public const int Punctuality = 10;
}
