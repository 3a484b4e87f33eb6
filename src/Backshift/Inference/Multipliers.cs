using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>
/// The multipliers of any fit with regressors. With A(L) u = the sum of N(L) / D(L) x over the terms in x, for the
/// response's level u, they are the coefficients of m(L) = the sum of N / (D A); the long run is m(1), and the mean lag
/// m'(1) / m(1). Only the regressors' names and lags are read, never their values.
/// </summary>
internal sealed class Multipliers
{
    private readonly Fit fit;
    private readonly IReadOnlyList<Regressor> regressors;
    private readonly LaggedInput[] inputs;
    private readonly ResponseLevel? level;

    /// <summary>1 / A(L).</summary>
    private readonly LagRatio feedback;

    /// <summary>The derivatives of -A(L).</summary>
    private readonly List<Derivative> feedbackSlopes;

    private Multipliers(Fit fit, IReadOnlyList<Regressor> regressors)
    {
        this.fit = fit;
        this.regressors = regressors;
        inputs = LaggedInput.Of(regressors);
        Regressor[] fedBack = [.. regressors.Where(column => column.Feedback is not null)];
        level = fedBack.FirstOrDefault()?.Feedback!.Level;
        ResponseFeedback filter = Feedback(fit, fedBack);
        feedback = new LagRatio(filter.LevelNumerator, filter.Denominator);
        feedbackSlopes = Transfer(fedBack.Select(column => new InputLags(column, column.Feedback!.Weights)), 0).Slopes;
    }

    /// <summary>
    /// One multiplier for each input that acts with a lag, which beside a lagged response is every one.
    /// </summary>
    public static Multiplier[] Of(Fit fit, IReadOnlyList<Regressor> regressors)
    {
        var multipliers = new Multipliers(fit, regressors);
        return [.. multipliers.inputs.Where(multipliers.ActsWithLag).Select(multipliers.Build)];
    }

    /// <summary>The feedback of the lagged responses among a fit's regressors, at its estimates.</summary>
    public static ResponseFeedback Feedback(Fit fit, IEnumerable<Regressor> regressors)
    {
        Regressor[] fedBack = [.. regressors.Where(column => column.Feedback is not null)];
        double[] coefficients = Array.ConvertAll(fedBack, column => fit.Coefficients[Place(fit, column.Name)].Estimate);
        return ResponseFeedback.Of(fedBack, coefficients, j => Denominator(fit, DenominatorPlaces(fit, fedBack[j])));
    }

    public static Section? Section(IReadOnlyList<Multiplier> multipliers) =>
        multipliers.Count == 0
            ? null
            : new GroupSection(
                "multipliers",
                "Multipliers",
                [.. multipliers.Select(multiplier => multiplier.Describe())]
            );

    /// <summary>
    /// The multipliers to the last term, and for an infinite lag on from there until they stay below a hundredth of the
    /// largest.
    /// </summary>
    private static double[] Path(LagRatio[] parts)
    {
        int last = parts.Max(part => part.Numerator.Length);
        var path = new double[last + (parts.Any(part => part.Denominator.Length > 1) ? 40 : 0)];
        Array.ForEach(parts, part => Vectors.AddScaled(path, part.Series(path.Length), 1));
        double small = Vectors.Largest(path) / 100;
        return path.Length == last
            ? path
            : path[..Math.Max(last + 12, Array.FindLastIndex(path, value => Math.Abs(value) > small) + 1)];
    }

    private static double[] Running(double[] values) => Polynomials.Divide(values, [1, -1], values.Length);

    private static int Place(Fit fit, string name) => CoefficientTable.Find(fit.Estimation.Names, name);

    private static int[] DenominatorPlaces(Fit fit, Regressor? column) =>
        [
            .. Enumerable
                .Range(1, column?.DenominatorOrder ?? 0)
                .Select(j => Place(fit, Invariant($"{column!.Term.Text}[den{j}]"))),
        ];

    private static double[] Denominator(Fit fit, int[] places) =>
        Polynomials.Factor(Array.ConvertAll(places, place => fit.Coefficients[place].Estimate), -1);

    private bool ActsWithLag(LaggedInput input) =>
        level is not null
        || Array.Exists(input.Lags, lags =>
            lags.Weights is not { First: 0, Last: 0 } || lags.Column?.DenominatorOrder > 0
        );

    private Multiplier Build(LaggedInput input)
    {
        int first = Math.Min(0, input.Lags.Min(lags => lags.Weights.First));
        (List<LagRatio> direct, List<Derivative> directSlopes) = Transfer(input.Lags, first);
        LagRatio[] parts = [.. direct.Select(feedback.Times)];

        // A coefficient may stand more than once among the derivatives.
        List<Derivative> derivatives = [.. directSlopes.Select(slope => slope.Times(feedback))];
        foreach (LagRatio part in parts)
        {
            LagRatio fedBackAgain = part.Times(feedback);
            derivatives.AddRange(feedbackSlopes.Select(slope => slope.Times(fedBackAgain)));
        }

        int[] places = [.. derivatives.Select(derivative => derivative.Place)];
        bool stable = parts.All(part => part.IsStable);
        double[] path = Path(parts),
            totals = Running(path);
        double[][] slopes = [.. derivatives.Select(derivative => derivative.Slope.Series(path.Length))],
            totalSlopes = Array.ConvertAll(slopes, Running);
        Coefficient[] ByLag(double[] values, double[][] gradients) =>
            [
                .. values.Select(
                    (value, j) =>
                        Delta(
                            Wording.Integer(first + j),
                            value,
                            places,
                            Array.ConvertAll(gradients, gradient => gradient[j])
                        )
                ),
            ];
        double longRun = parts.Sum(part => part.Total),
            mean = parts.Sum(part => part.Moment) / longRun;
        string leftSide = fit.Formula.Response.Text;
        bool isOfLevel = level is not null && level.Expression != fit.Formula.Response.Bare;
        return new Multiplier
        {
            Name = input.Name,
            Response = isOfLevel ? level!.Expression.Text : leftSide,
            IsOfLevel = isOfLevel,
            FirstLag = first,
            ByLag = ByLag(path, slopes),
            Cumulated = ByLag(totals, totalSlopes),
            LongRun = stable
                ? Delta("long run", longRun, places, [.. derivatives.Select(derivative => derivative.Slope.Total)])
                : null,
            MeanLag =
                stable && longRun != 0
                    ? Delta(
                        "mean lag",
                        first + mean,
                        places,
                        [
                            .. derivatives.Select(derivative =>
                                (derivative.Slope.Moment - (mean * derivative.Slope.Total)) / longRun
                            ),
                        ]
                    )
                    : null,
            Warnings = [.. Doubts(input, stable, changesSign: longRun != 0 && path.Min() < 0 && path.Max() > 0)],
        };
    }

    /// <summary>
    /// N(L) / D(L) for each denominator among some columns, counted from a lag, and the derivatives of their sum.
    /// </summary>
    private (List<LagRatio> Parts, List<Derivative> Slopes) Transfer(IEnumerable<InputLags> columns, int first)
    {
        List<LagRatio> parts = [];
        List<Derivative> slopes = [];
        foreach (IGrouping<string, InputLags> term in columns.GroupBy(lags => lags.Column?.RationalTerm ?? ""))
        {
            int[] places = DenominatorPlaces(fit, term.First().Column);
            double[] denominator = Denominator(fit, places);
            var numerator = new double[term.Max(lags => lags.Weights.Last) + 1 - first];
            foreach ((Regressor? column, LagWeights weights) in term)
            {
                double coefficient = 1;
                if (column is not null)
                {
                    int place = Place(fit, column.Name);
                    coefficient = fit.Coefficients[place].Estimate;
                    slopes.Add(new Derivative(place, new LagRatio(weights.Values, denominator, weights.First - first)));
                }

                Vectors.AddScaled(numerator.AsSpan(weights.First - first), weights.Values, coefficient);
            }

            parts.Add(new LagRatio(numerator, denominator));
            double[] squared = Polynomials.Multiply(denominator, denominator);
            slopes.AddRange(
                places.Select((place, j) => new Derivative(place, new LagRatio(numerator, squared, j + 1)))
            );
        }

        return (parts, slopes);
    }

    private IEnumerable<Warning> Doubts(LaggedInput input, bool stable, bool changesSign)
    {
        string name = Wording.Quote(input.Name);
        if (regressors.FirstOrDefault(column => column is { HoldsResponse: true, Feedback: null }) is { } held)
        {
            yield return new(
                WarningCode.Approximation,
                $"The multipliers hold {Wording.Quote(held.Name)} fixed, though it depends on the response: "
                    + "only terms that are linear in lags of the left side are fed back."
            );
        }

        if (Sibling(input) is { } sibling)
        {
            yield return new(
                WarningCode.Approximation,
                $"The multipliers of {name} hold {Wording.Quote(sibling.Name)} fixed, "
                    + "though it moves with the same column."
            );
        }

        if (!stable)
        {
            yield return new(
                WarningCode.Nonstationary,
                $"The effect of {name} does not die down, so it has no long run and no mean lag."
            );
        }
        else if (changesSign)
        {
            yield return new(
                WarningCode.Undefined,
                "The multipliers change sign, so the mean lag is not an average of lags."
            );
        }
    }

    /// <summary>Another input that is a different function of this one's only column, as I(x^2) is beside x.</summary>
    private LaggedInput? Sibling(LaggedInput input)
    {
        string[] columns = [.. input.Form.Reads.Select(read => read.Column).Distinct()];
        bool IsOtherFunction(LagPart part) => part.Base.Holds(columns[0]) && input.Form.WeightsOf(part.Base).IsZero;
        return columns.Length == 1
            ? Array.Find(inputs, other => Array.Exists(other.Form.Parts, IsOtherFunction))
            : null;
    }

    /// <summary>
    /// An estimate with its delta-method error, from its derivatives by the coefficients in some places.
    /// </summary>
    private Coefficient Delta(string name, double estimate, int[] places, double[] derivatives)
    {
        List<int> used = [];
        List<double> gradient = [];
        foreach (
            IGrouping<int, double> terms in places.Zip(derivatives).GroupBy(pair => pair.First, pair => pair.Second)
        )
        {
            // Terms cancel where the formula itself fixes the effect, as a long run of 1 beside lag(y-x,1).
            double sum = LagRatio.SumOf([.. terms]);
            if (sum != 0)
            {
                used.Add(terms.Key);
                gradient.Add(sum);
            }
        }

        double variance = Matrices.Quadratic(Matrices.Select(fit.Coefficients.Matrix, used), [.. gradient]);
        Coefficient? doubtful = fit.Doubtful(used);
        string? caveat = doubtful is null ? null : $"{doubtful.Name}: {doubtful.Caveat}";
        double error = Math.Sqrt(Math.Max(variance, 0));
        return new Coefficient(name, estimate, error, fit.DegreesOfFreedomOf(used), caveat);
    }

    /// <summary>The derivative of a lag distribution by the coefficient in one place.</summary>
    private sealed record Derivative(int Place, LagRatio Slope)
    {
        public Derivative Times(LagRatio factor) => new(Place, Slope.Times(factor));
    }
}
