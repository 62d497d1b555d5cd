using System.Runtime.InteropServices;

namespace IdkS.Peers;

/// <summary>Fading means, variances and the covariance of a device's value and its peers'. Its bytes are a stored format.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal struct Trend
{
    private double _own;
    private double _peers;
    private float _ownVariance;
    private float _peersVariance;
    private float _covariance;

    public readonly double PeersSpread => Math.Sqrt(_peersVariance);

    /// <summary>NaN while either has not varied.</summary>
    public readonly double Correlation => Math.Sqrt(_ownVariance) * PeersSpread is > 0 and var both ? _covariance / both : double.NaN;

    /// <summary>How many times as large the device's values are as its peers'.</summary>
    public readonly double Size => Math.Sqrt(((_own * _own) + _ownVariance + 1e-30) / ((_peers * _peers) + _peersVariance + 1e-30));

    /// <summary>The device's value on the straight line through all that was learnt.</summary>
    public readonly double Implied(double peers) =>
        _own + (_peersVariance > 0 ? _covariance / (double)_peersVariance * (peers - _peers) : 0);

    /// <param name="own">The device's value.</param>
    /// <param name="peers">The group's median.</param>
    /// <param name="meanWeight">The new pair's weight in the means.</param>
    /// <param name="weight">Its weight in the rest.</param>
    public void Learn(double own, double peers, double meanWeight, double weight)
    {
        var (x, y, kept) = (own - _own, peers - _peers, 1 - meanWeight);
        (_own, _peers) = (_own + (meanWeight * x), _peers + (meanWeight * y));
        _ownVariance += (float)(weight * ((kept * x * x) - _ownVariance));
        _peersVariance += (float)(weight * ((kept * y * y) - _peersVariance));
        _covariance += (float)(weight * ((kept * x * y) - _covariance));
    }
}
