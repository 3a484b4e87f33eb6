using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>
/// The multipliers of any fit with regressors. With A(L) y = the sum of N(L) / D(L) x over the terms in x, they are the coefficients of
/// m(L) = the sum of N / (D A); the long run is m(1), and the mean lag m'(1) / m(1). Only the regressors' names and lags are read, never their values.
/// </summary>
internal static class Multipliers
{
    /// <summary>One multiplier for each regressor that acts with a lag, which beside a lagged response is every one that is not deterministic.</summary>
    public static Multiplier[] Of(Fit fit, IReadOnlyList<Regressor> regressors)
    {
        string response = fit.Formula.Response.Names.First().Value;
        bool HoldsResponse(Regressor column) => column.Argument.Names.Any(name => name.Value.Equals(response, StringComparison.OrdinalIgnoreCase));
        Regressor[] own = [.. regressors.Where(column => column.IsLaggedResponse && column.DenominatorOrder == 0)];
        Warning[] held = regressors.FirstOrDefault(column => HoldsResponse(column) && !own.Contains(column)) is { } other
            ? [new(WarningCode.Approximation, $"The multipliers hold {Wording.Quote(other.Name)} fixed, though it depends on the response: only plain lags of the whole left side are fed back.")]
            : [];
        return [.. regressors.Where(column => !column.IsDeterministic && !HoldsResponse(column)).GroupBy(column => column.Argument.Canonical)
            .Where(group => own.Length > 0 || group.Any(column => column.FirstLag != 0 || column.Weights.Length > 1 || column.DenominatorOrder > 0))
            .Select(group => Build(fit, [.. group], own, held))];
    }

    public static Section? Section(IReadOnlyList<Multiplier> multipliers) =>
        multipliers.Count == 0 ? null : new GroupSection("multipliers", "Multipliers", [.. multipliers.Select(multiplier => multiplier.Describe())]);

    private static Multiplier Build(Fit fit, Regressor[] columns, Regressor[] own, Warning[] held)
    {
        int Place(string name) => CoefficientTable.Find(fit.Estimation.Names, name);
        double Value(int place) => fit.Coefficients[place].Estimate;
        int first = Math.Min(0, columns.Min(column => column.FirstLag));
        double[] feedback = ResponseFeedback.Polynomial(own, Array.ConvertAll(own, column => Value(Place(column.Name))));
        List<Ratio> parts = [];
        List<(int Place, Ratio Slope)> derivatives = [];
        foreach (IGrouping<string, Regressor> term in columns.GroupBy(column => column.DenominatorOrder > 0 ? column.Term.Text : ""))
        {
            int[] places = [.. Enumerable.Range(1, term.First().DenominatorOrder).Select(j => Place(Invariant($"{term.Key}[den{j}]")))];
            double[] denominator = Polynomials.Factor(Array.ConvertAll(places, Value), -1), whole = Polynomials.Multiply(denominator, feedback);
            var numerator = new double[term.Max(column => column.FirstLag + column.Weights.Length) - first];
            foreach (Regressor column in term)
            {
                int place = Place(column.Name);
                Vectors.AddScaled(numerator.AsSpan(column.FirstLag - first), column.Weights, Value(place));
                derivatives.Add((place, new(column.Weights, whole, column.FirstLag - first)));
            }

            parts.Add(new(numerator, whole, 0));
            derivatives.AddRange(places.Select((place, j) => (place, new Ratio(numerator, Polynomials.Multiply(whole, denominator), j + 1))));
            derivatives.AddRange(own.Select(column => (Place(column.Name), new Ratio(numerator, Polynomials.Multiply(whole, feedback), column.FirstLag))));
        }

        // The gradient has one entry for each of the derivatives, among which a coefficient may stand twice.
        double[,] covariance = Matrices.Select(fit.Coefficients.Matrix, derivatives.ConvertAll(derivative => derivative.Place));
        Coefficient Delta(string name, double estimate, double[] gradient)
        {
            int[] used = [.. Enumerable.Range(0, gradient.Length).Where(i => gradient[i] != 0)];
            double variance = Matrices.Quadratic(Matrices.Select(covariance, used), Array.ConvertAll(used, i => gradient[i]));
            return new(name, estimate, Math.Sqrt(Math.Max(variance, 0)), fit.DegreesOfFreedom);
        }

        bool stable = parts.All(part => Polynomials.ToPartials(Vectors.Scaled(part.Denominator.AsSpan(1), -1)));
        double[] path = Path(parts), totals = Running(path);
        double[][] slopes = [.. derivatives.Select(derivative => derivative.Slope.Series(path.Length))], totalSlopes = Array.ConvertAll(slopes, Running);
        Coefficient[] ByLag(double[] values, double[][] gradients) => [.. values.Select((value, j) => Delta(Wording.Integer(first + j), value, Array.ConvertAll(gradients, gradient => gradient[j])))];
        double longRun = parts.Sum(part => part.Total), mean = parts.Sum(part => part.Moment) / longRun;
        string name = columns[0].Argument.Text;
        return new Multiplier
        {
            Name = name,
            FirstLag = first,
            ByLag = ByLag(path, slopes),
            Cumulated = ByLag(totals, totalSlopes),
            LongRun = stable ? Delta("long run", longRun, [.. derivatives.Select(derivative => derivative.Slope.Total)]) : null,
            MeanLag = stable && longRun != 0 ? Delta("mean lag", first + mean, [.. derivatives.Select(derivative => (derivative.Slope.Moment - (mean * derivative.Slope.Total)) / longRun)]) : null,
            Warnings = !stable ? [.. held, new(WarningCode.Nonstationary, $"The effect of {Wording.Quote(name)} does not die down, so it has no long run and no mean lag.")]
                : path.Min() < 0 && path.Max() > 0 ? [.. held, new(WarningCode.Undefined, "The multipliers change sign, so the mean lag is not an average of lags.")]
                : held,
        };
    }

    /// <summary>The multipliers to the last term, and for an infinite lag on from there until they stay below a hundredth of the largest.</summary>
    private static double[] Path(List<Ratio> parts)
    {
        int last = parts.Max(part => part.Numerator.Length);
        var path = new double[last + (parts.Any(part => part.Denominator.Length > 1) ? 40 : 0)];
        parts.ForEach(part => Vectors.AddScaled(path, part.Series(path.Length), 1));
        double small = Vectors.Largest(path) / 100;
        return path.Length == last ? path : path[..Math.Max(last + 12, Array.FindLastIndex(path, value => Math.Abs(value) > small) + 1)];
    }

    private static double[] Running(double[] values) => Polynomials.Divide(values, [1, -1], values.Length);

    /// <summary>L^Shift N(L) / D(L).</summary>
    private sealed record Ratio(double[] Numerator, double[] Denominator, int Shift)
    {
        /// <summary>The value at L = 1.</summary>
        public double Total => Numerator.Sum() / Denominator.Sum();

        /// <summary>The derivative at L = 1.</summary>
        public double Moment => (Shift * Total) + ((Slope(Numerator) - (Total * Slope(Denominator))) / Denominator.Sum());

        public double[] Series(int count) => Shift >= count ? new double[count] : [.. new double[Shift], .. Polynomials.Divide(Numerator, Denominator, count - Shift)];

        private static double Slope(double[] polynomial) => polynomial.Select((coefficient, power) => coefficient * power).Sum();
    }
}
