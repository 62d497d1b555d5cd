namespace IdkS.Tests.Support.Faults;

/// <summary>What can happen to one storage call.</summary>
internal enum Fault
{
    /// <summary>The connection fails before storage sees the call.</summary>
    FailBefore,

    /// <summary>Storage applies the call, and the reply is lost.</summary>
    LoseReply,

    /// <summary>Storage applies the call and answers 412, as when something on the way has sent it twice.</summary>
    ApplyThen412,

    /// <summary>Storage applies the call and answers 409.</summary>
    ApplyThen409,

    /// <summary>Storage refuses the call with 503.</summary>
    Throttle,

    /// <summary>The host cancels the invocation while storage applies the call.</summary>
    Cancel,

    /// <summary>The instance dies before the call, and makes no other.</summary>
    CrashBefore,

    /// <summary>The instance dies as storage applies the call, and makes no other.</summary>
    CrashAfter,
}
