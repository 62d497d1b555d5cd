namespace IdkS;

/// <summary>The paper's method and its two baselines, all on the same kernel.</summary>
internal enum PaperMethod
{
    /// <summary>IDK-S: slide the window, update the model incrementally, then score the new step.</summary>
    Paper,

    /// <summary>The same, but with a new model for every window.</summary>
    Retrain,

    /// <summary>One model of the whole data set.</summary>
    Offline,
}
