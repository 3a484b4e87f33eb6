namespace Backshift.Formulas;

/// <summary>
/// Every keyword, function and operator that a formula may hold. To add one, derive a class from
/// <see cref="KeywordTerm"/>, <see cref="MultiColumnTerm"/> or <see cref="FormulaFunction"/>, and list it here.
/// </summary>
internal static class Vocabulary
{
    private static readonly KeywordTerm[] Keywords = [new TrendTerm(), new SeasonTerm()];

    /// <summary>The functions that may stand anywhere in an expression, as a message lists them.</summary>
    public static string[] FunctionNames =>
        [.. Calls.Functions.Where(function => function is not MultiColumnTerm).Select(function => function.Name)];

    public static KeywordTerm? FindKeyword(string text)
    {
        foreach (KeywordTerm keyword in Keywords)
        {
            if (keyword.Name.Equals(text, StringComparison.OrdinalIgnoreCase))
            {
                return keyword;
            }
        }

        return null;
    }

    /// <summary>The function of a name in lower case, or of one of <see cref="Symbols"/>.</summary>
    public static FormulaFunction FindFunction(string name)
    {
        if (Calls.ByName.TryGetValue(name, out FormulaFunction? function))
        {
            return function;
        }

        return LevelIndicator.IsSubscript(name) ? new LevelIndicator(name) : new UnknownFunction(name);
    }

    /// <summary>A class of its own, so that a formula that is just a column loads none of these types.</summary>
    private static class Calls
    {
        public static readonly FormulaFunction[] Functions =
        [
            new LogFunction(),
            new ExpFunction(),
            new SquareRootFunction(),
            new AbsoluteValueFunction(),
            new BoxCoxFunction(),
            new DifferenceFunction(),
            ShiftFunction.Lag,
            ShiftFunction.Lead,
            new IdentityFunction("I"),
            InterventionTerm.Pulse,
            InterventionTerm.Step,
            InterventionTerm.Ramp,
            new FactorTerm(),
            new FourierTerm(),
            new PolynomialLagTerm(),
            new RationalLagTerm(),
            new SplineTerm(),
        ];

        private static readonly FormulaFunction[] Operators =
        [
            new IdentityFunction(Symbols.Brackets),
            new AdditionOperator(),
            new SubtractionOperator(),
            new MultiplicationOperator(),
            new DivisionOperator(),
            new PowerOperator(),
            new NegationOperator(),
            new RangeOperator(),
            new IdentityFunction(Symbols.Named),
            new InteractionTerm(),
            new SplineColumn(),
            .. Symbols.Comparisons.Select(symbol => new ComparisonOperator(symbol)),
        ];

        public static Dictionary<string, FormulaFunction> ByName { get; } =
            Functions.Concat(Operators).ToDictionary(function => function.Name.ToLowerInvariant());
    }
}
