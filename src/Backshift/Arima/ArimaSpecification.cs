using System.Text;
using Backshift.Data;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>An ARIMA model with its periods settled: the ARMA structure, the lag of each difference, and its deterministic terms.</summary>
internal sealed record ArimaSpecification(ArmaStructure Structure, int[] Differences, bool HasConstant, bool HasDrift)
{
    /// <summary>Such as ARIMA(0,1,1)(0,1,1)[12] with drift.</summary>
    public string Name
    {
        get
        {
            var name = new StringBuilder("ARIMA");
            for (int i = 0; i < Structure.Periods.Length; i++)
            {
                (int period, int ar, int ma) = (Structure.Periods[i], Structure.Orders[2 * i], Structure.Orders[(2 * i) + 1]);
                int differences = Differences.AsSpan().Count(period);
                if (i == 0 || ar + differences + ma > 0)
                {
                    name.Append('(').Append(ar).Append(',').Append(differences).Append(',').Append(ma).Append(')');
                    _ = i == 0 ? name : name.Append('[').Append(period).Append(']');
                }
            }

            return name.Append(HasDrift ? " with drift" : "").ToString();
        }
    }

    /// <summary>Checks orders against the limits and the data's calendar.</summary>
    public static ArimaSpecification Create(int ar, int differences, int ma, IReadOnlyList<Season> seasons, bool drift, Design design)
    {
        List<int> orders = [], periods = [], lags = [];
        long arDegree = 0, maDegree = 0;
        for (int i = -1; i < Limits.Check("The number of seasons", seasons.Count, 0, 4); i++)
        {
            Season part = i < 0 ? new Season(ar, differences, ma) : seasons[i];
            if (i >= 0 && part is { Ar: 0, Differences: 0, Ma: 0 })
            {
                continue;
            }

            int period = i < 0 ? 1 : PeriodOf(part, i, design.Time);
            periods.Add(periods.Contains(period) ? throw new InputException(Invariant($"Two seasons have the period {period}. Give each its own, as P,D,Q,period.")) : period);
            orders.Add(Limits.Check("The AR order", part.Ar, 0, Limits.Order));
            orders.Add(Limits.Check("The MA order", part.Ma, 0, Limits.Order));
            lags.AddRange(Enumerable.Repeat(period, Limits.Check("The number of differences", part.Differences, 0, Limits.Differences)));
            arDegree += (long)period * (part.Ar + part.Differences);
            maDegree += (long)period * part.Ma;
        }

        if (Math.Max(arDegree, maDegree) > Limits.StateSize)
        {
            throw new InputException(Invariant($"The model reaches back {Math.Max(arDegree, maDegree)} periods, past the limit of {Limits.StateSize}. Model so long a season with Fourier terms, as in \"y ~ fourier(4,{periods.Max()})\"."));
        }

        if (drift && lags.Count > 1)
        {
            throw new InputException("A drift vanishes when the series is differenced twice or more (d + D > 1), so it cannot be estimated. Leave out --drift, or a difference.");
        }

        return lags.Count > 0 && design.Formula.Terms.Constant == true
            ? throw new InputException("A constant vanishes when the series is differenced. Leave out '+ 1'; for a steady slope, give --drift.")
            : new ArimaSpecification(new ArmaStructure([.. orders], [.. periods]), [.. lags], lags.Count == 0 && design.HasConstant, drift);
    }

    /// <summary>The names of the constant, the drift and the regressors.</summary>
    public string[] LinearNames(Regressor[] regressors) =>
        [.. HasConstant ? (string[])["const"] : [], .. HasDrift ? (string[])["drift"] : [], .. Array.ConvertAll(regressors, column => column.Name)];

    /// <summary>Their values on the periods of <paramref name="time"/>. The drift's column is the formula's trend.</summary>
    public double[][] LinearColumns(TimeIndex time, Regressor[] regressors) =>
    [
        .. HasConstant ? (double[][])[Vectors.Filled(time.Length, 1)] : [],
        .. HasDrift ? (double[][])[[.. Enumerable.Range(time.Start + 1, time.Length).Select(t => (double)t)]] : [],
        .. Array.ConvertAll(regressors, column => column.Values),
    ];

    private static int PeriodOf(Season season, int index, TimeIndex time)
    {
        int period = season.Period ?? (index == 0 ? time.Period : index < time.Cycles.Length ? (int)Math.Round(time.Cycles[index]) : 1);
        return period > 1
            ? Limits.Check("The period", period, 2, Limits.Lag)
            : throw new InputException("A seasonal part needs a period of at least 2, and the data does not give one. Give --period, or write the season as P,D,Q,period.");
    }
}
