using System.Collections.Frozen;
using System.Text.RegularExpressions;

namespace IdkS.Telemetry.Fields;

/// <summary>What a field's name says about its part in a record, beyond its <see cref="Role"/>.</summary>
[Flags]
internal enum Traits
{
    None = 0,

    /// <summary>Like <c>value</c>: a measurement whose name stands in another field.</summary>
    Value = 1 << 0,

    /// <summary>Like <c>v</c>, which may be such a value, or volts.</summary>
    MaybeValue = 1 << 1,

    /// <summary>Like <c>metric</c>: its text is a signal's name.</summary>
    Signal = 1 << 2,

    /// <summary>Like <c>type</c>, which may as well describe the device or the message.</summary>
    MaybeSignal = 1 << 3,

    /// <summary>Like <c>sensorId</c>: a signal's name, unless it is the stream's.</summary>
    Sensor = 1 << 4,

    /// <summary>Like <c>phase</c>: it refines a signal's name, but is none alone.</summary>
    Refinement = 1 << 5,

    /// <summary>It tells signals apart even as a number, like <c>register</c>.</summary>
    Address = 1 << 6,
    Quality = 1 << 7,

    /// <summary>Like <c>status</c>: a quality only where it stands beside a named value.</summary>
    MaybeQuality = 1 << 8,

    /// <summary>Like <c>dataType</c>: it tells how the value is written.</summary>
    Notation = 1 << 9,

    /// <summary>Like <c>min</c>: it is about the value beside it.</summary>
    Statistic = 1 << 10,

    /// <summary>Like <c>battery</c>: it is about the device, whichever signal it comes with.</summary>
    Housekeeping = 1 << 11,
    Paging = 1 << 12,

    /// <summary>Like <c>total</c>: about the page only where other fields are.</summary>
    MaybePaging = 1 << 13,

    /// <summary>Like <c>readings</c> or <c>float</c>: a word that names no device and no signal.</summary>
    Generic = 1 << 14,

    /// <summary>Like <c>state</c> or <c>messageId</c>: its text changes on one and the same device.</summary>
    Passing = 1 << 15,

    /// <summary>Like <c>label</c>: a signal's name only if its text is a <see cref="Quantity"/>.</summary>
    Caption = 1 << 16,

    /// <summary>Like <c>humidity</c>: a word that can hardly be anything but a signal's name.</summary>
    Quantity = 1 << 17,

    /// <summary>Like <c>high</c> or <c>idle</c>: a word that says how a device is doing.</summary>
    Status = 1 << 18,

    AnyValue = Value | MaybeValue,
    Naming = Signal | MaybeSignal | Sensor | Refinement | Caption,
    AnyQuality = Quality | MaybeQuality,
}

/// <summary>The names that have <see cref="Traits"/>, as <see cref="Vocabulary.Key"/> spells them.</summary>
internal static partial class TraitWords
{
    /// <summary>A signal's name is put together in this order.</summary>
    private static readonly (Traits Traits, string Keys)[] Groups =
    [
        (Traits.Value, "value val reading measuredvalue measurementvalue numericvalue presentvalue sensorvalue tagvalue metricvalue"),
        (Traits.Value, "measurevalue varvalue doublevalue floatvalue intvalue"),
        (Traits.Value, "signalvalue parametervalue variablevalue pointvalue propertyvalue"),
        (Traits.MaybeValue, "v data payload result"),
        (Traits.MaybeValue | Traits.Statistic, "avg average mean"),
        (Traits.Sensor, "sensor sensorname"),
        (Traits.Sensor | Traits.Address, "sensorid"),
        (Traits.MaybeSignal | Traits.Address, "channel channelid pin"),
        (Traits.MaybeSignal, "topic path resource name key code channelname objectname itemname"),
        (Traits.Signal | Traits.Address, "register obis obiscode tagid pointid datapointid signalid metricid parameterid variableid"),
        (Traits.Signal, "tag tagname tagpath point pointname datapoint measurement measurementname metric metricname signal signalname"),
        (Traits.Signal, "variable variablename parameter parametername param property propertyname attribute field fieldname"),
        (Traits.Signal, "registername measurand measure measurename quantity measurementtype readingtype resourcename varname"),
        (Traits.Signal, "datapointname propertyalias"),
        (Traits.MaybeSignal | Traits.Notation, "type"),
        (Traits.MaybeSignal, "kind sensortype"),
        (Traits.Caption, "label category event n"),
        (Traits.Caption | Traits.Notation, "datatype valuetype"),
        (Traits.Refinement, "phase axis tariff"),
        (Traits.Refinement | Traits.Address, "address"),
        (Traits.Quality, "quality qualitycode qualityflag dataquality opcquality dataintegrity isgood"),
        (Traits.Quality | Traits.Status, "good"),
        (Traits.MaybeQuality, "q qc status statuscode valid isvalid validity"),
        (Traits.Notation, "table precision decimals qos retain qualitydetail questionable substituted annotated"),
        (Traits.Statistic, "min max minimum maximum median sum stddev raw rawvalue previousvalue delta threshold"),
        (Traits.Statistic, "accuracy uncertainty interval"),
        (Traits.Statistic | Traits.MaybePaging, "count"),
        (Traits.Housekeeping, "battery batterylevel batteryvoltage batt bat vbat rssi snr linkquality uptime"),
        (Traits.Housekeeping, "lat latitude lon lng longitude alt altitude"),
        (Traits.Paging, "page paging pagination pageinfo pagenumber pageindex pagesize pagecount perpage currentpage firstpage"),
        (Traits.Paging, "lastpage nextpage prevpage previouspage totalpages totalcount totalitems totalelements totalrecords totalresults"),
        (Traits.Paging, "itemsperpage startindex hasmore hasnext hasnextpage haspreviouspage cursor nextcursor nextpagetoken odatacount"),
        (Traits.Status, "ok okay normal nominal healthy bad high low hi lo hihi lolo warn warning critical fault faulty"),
        (Traits.Status, "fail failed failure error alarm alert on off idle standby run running stop stopped open closed"),
        (Traits.Status, "active inactive online offline"),
        (Traits.MaybePaging, "pages total limit offset skip size length from to first last next previous success"),
    ];

    private static readonly FrozenDictionary<string, (Traits Traits, int Rank)> Known = Groups
        .SelectMany(group => group.Keys.Split(' '), (group, key) => (group.Traits, Key: key))
        .Index()
        .ToFrozenDictionary(entry => entry.Item.Key, entry => (entry.Item.Traits, entry.Index));

    public static Traits Of(string key) =>
        Known.GetValueOrDefault(key).Traits
        | (Generic.IsMatch(key) ? Traits.Generic : 0)
        | (Passing.IsMatch(key) ? Traits.Passing : 0)
        | (Quantity.IsMatch(key) ? Traits.Quantity : 0);

    public static int Rank(string key) => Known.GetValueOrDefault(key).Rank;

    [GeneratedRegex(
        """
        ^(( telemetry|data|payload|body|content|message|msg|event|reading|measurement|observation|metric|sample|value|sensor|device
          | record|item|result|response|row|point|entry|entries|time|series|history|batch|buffer|buffered|list|log|feed|object
          | gauge|counter|number|numeric|float(32|64)?|double|decimal|real|u?int(eger|8|16|32|64)?|long|short|bool(ean)?|string|scalar
          | periodic|scheduled|alarm|alert|warning|error|info|normal|ok|heartbeat|update|change|report|status|state|uplink|notification
          )s?){1,3}$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Generic { get; }

    [GeneratedRegex("(state|status|mode|severity|quality|error|alarm|alert|reason|direction|dir|version|firmware|crc|checksum"
        + "|(message|msg|event|request|correlation|trace)id)$")]
    private static partial Regex Passing { get; }

    [GeneratedRegex("(temp|temperature|humidity|moisture|pressure|voltage|current|power|energy|flow|speed|vibration|weight|co2"
        + "|^(hum|amps|volts|watts|rpm|lux))[0-9]?$")]
    private static partial Regex Quantity { get; }
}
