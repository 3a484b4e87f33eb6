using Backshift.Formulas;

namespace Backshift.Inference;

/// <summary>An expression in a fit's coefficients, with exact derivatives. Any part that is spelt as a coefficient, such as log(gdp), is that coefficient.</summary>
internal sealed class CoefficientFunction
{
    private readonly Node root;

    private CoefficientFunction(Expression expression, string text, string[] names)
    {
        Text = text;
        root = Bind(expression, names);
    }

    /// <summary>Returns a value, and adds <paramref name="weight"/> times its derivatives to <paramref name="gradient"/> where there is one.</summary>
    private delegate double Node(double[] parameters, double[]? gradient, double weight);

    public string Text { get; }

    /// <summary>The positions of the coefficients that the expression names.</summary>
    public HashSet<int> Arguments { get; } = [];

    public static CoefficientFunction Parse(string text, string[] names)
    {
        var parser = new ExpressionParser(text);
        Expression expression = CoefficientTable.IndexOf(names, text) is >= 0 and var index ? new Name(names[index], names[index]) : parser.Sum();
        if (CoefficientTable.IndexOf(names, text) < 0)
        {
            parser.RequireEnd();
        }

        return new CoefficientFunction(expression, expression.Text, names);
    }

    /// <summary>The functions that are zero where "a = b", or a chain "a = b = c", holds.</summary>
    public static List<CoefficientFunction> ParseRestriction(string text, string[] names)
    {
        var parser = new ExpressionParser(text);
        List<CoefficientFunction> functions = [];
        for (Expression left = parser.Sum(); parser.Take('=');)
        {
            Expression right = parser.Sum();
            string equation = $"{left.Text} = {right.Text}";
            functions.Add(new CoefficientFunction(new Call(equation, "-", [left, right]), equation, names));
            left = right;
        }

        if (functions.Count == 0)
        {
            throw parser.Error("'='");
        }

        parser.RequireEnd();
        return functions;
    }

    public double Value(double[] parameters) => root(parameters, null, 0);

    public double[] Gradient(double[] parameters)
    {
        var gradient = new double[parameters.Length];
        root(parameters, gradient, 1);
        return gradient;
    }

    private static Node Unary(Node inner, Func<double, double> function, Func<double, double> slope) => (parameters, gradient, weight) =>
    {
        double x = inner(parameters, null, 0);
        if (gradient is not null)
        {
            inner(parameters, gradient, weight * slope(x));
        }

        return function(x);
    };

    private static Node Binary(Node left, Node right, Func<double, double, (double Value, double ByLeft, double ByRight)> rule) => (parameters, gradient, weight) =>
    {
        (double value, double byLeft, double byRight) = rule(left(parameters, null, 0), right(parameters, null, 0));
        if (gradient is not null)
        {
            left(parameters, gradient, weight * byLeft);
            right(parameters, gradient, weight * byRight);
        }

        return value;
    };

    private Node Bind(Expression expression, string[] names)
    {
        if (expression is Constant constant)
        {
            return (_, _, _) => constant.Value;
        }

        if (CoefficientTable.IndexOf(names, expression.Text) is >= 0 and var index)
        {
            Arguments.Add(index);
            return (parameters, gradient, weight) =>
            {
                gradient?[index] += weight;
                return parameters[index];
            };
        }

        Node Argument(int position) => Bind(((Call)expression).Arguments[position], names);
        return expression switch
        {
            Call { Function: "" } => Argument(0),
            Call { Function: "neg", Arguments.Length: 1 } => Unary(Argument(0), x => -x, _ => -1),
            Call { Function: "log", Arguments.Length: 1 } => Unary(Argument(0), Math.Log, x => 1 / x),
            Call { Function: "exp", Arguments.Length: 1 } => Unary(Argument(0), Math.Exp, Math.Exp),
            Call { Function: "sqrt", Arguments.Length: 1 } => Unary(Argument(0), Math.Sqrt, x => 0.5 / Math.Sqrt(x)),
            Call { Function: "abs", Arguments.Length: 1 } => Unary(Argument(0), Math.Abs, x => x / Math.Abs(x)),
            Call { Function: "+" } => Binary(Argument(0), Argument(1), (a, b) => (a + b, 1, 1)),
            Call { Function: "-" } => Binary(Argument(0), Argument(1), (a, b) => (a - b, 1, -1)),
            Call { Function: "*" } => Binary(Argument(0), Argument(1), (a, b) => (a * b, b, a)),
            Call { Function: "/" } => Binary(Argument(0), Argument(1), (a, b) => (a / b, 1 / b, -a / b / b)),
            Call { Function: "^" } => Binary(Argument(0), Argument(1), (a, b) => (Math.Pow(a, b), b * Math.Pow(a, b - 1), Math.Pow(a, b) * Math.Log(a))),
            _ => throw Wording.Unknown("coefficient", expression.Text, names),
        };
    }
}
