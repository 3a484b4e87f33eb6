using Backshift.Formulas;

namespace Backshift.Inference;

/// <summary>
/// An expression in a fit's coefficients, with exact derivatives by the chain rule. Any part that is spelt as a
/// coefficient, such as log(gdp), is that coefficient.
/// </summary>
internal sealed class CoefficientFunction
{
    private readonly Node root;

    private CoefficientFunction(Expression expression, string[] names)
    {
        Text = expression.Text;
        root = Bind(expression, names);
    }

    public string Text { get; }

    /// <summary>The positions of the coefficients that the expression names.</summary>
    public HashSet<int> Arguments { get; } = [];

    public static CoefficientFunction Parse(string text, string[] names)
    {
        var parser = new ExpressionParser(text) { ReadsCoefficients = true };

        // A coefficient's own name need not be an expression that the parser can read.
        int place = CoefficientTable.IndexOf(names, text);
        if (place >= 0)
        {
            return new CoefficientFunction(new Name(names[place], names[place]), names);
        }

        Expression expression = parser.Sum();
        parser.RequireEnd();
        return new CoefficientFunction(expression, names);
    }

    /// <summary>The functions that are zero where "a = b", or a chain "a = b = c", holds.</summary>
    public static List<CoefficientFunction> ParseRestriction(string text, string[] names)
    {
        var parser = new ExpressionParser(text) { ReadsCoefficients = true };
        List<CoefficientFunction> functions = [];
        Expression left = parser.Sum();
        while (parser.Take('='))
        {
            Expression right = parser.Sum();
            var difference = new Call($"{left.Text} = {right.Text}", "-", [left, right]);
            functions.Add(new CoefficientFunction(difference, names));
            left = right;
        }

        if (functions.Count == 0)
        {
            throw parser.Error("'='");
        }

        parser.RequireEnd();
        return functions;
    }

    public double Value(double[] parameters) => root.Value(parameters);

    public double[] Gradient(double[] parameters)
    {
        var gradient = new double[parameters.Length];
        root.AddGradient(parameters, gradient, weight: 1);
        return gradient;
    }

    private static BinaryValue Power(double x, double y) =>
        new(Math.Pow(x, y), ByLeft: y * Math.Pow(x, y - 1), ByRight: Math.Pow(x, y) * Math.Log(x));

    private Node Bind(Expression expression, string[] names)
    {
        if (expression is Constant constant)
        {
            return new Number(constant.Value);
        }

        int place = CoefficientTable.IndexOf(names, expression.Text);
        if (place >= 0)
        {
            Arguments.Add(place);
            return new Parameter(place);
        }

        Node Argument(int position) => Bind(((Call)expression).Arguments[position], names);
        Node OfOne(Func<double, double> function, Func<double, double> derivative) =>
            new Unary(Argument(0), function, derivative);
        Node OfTwo(Func<double, double, BinaryValue> rule) => new Binary(Argument(0), Argument(1), rule);
        return expression switch
        {
            Call { Function: "" } => Argument(0),
            Call { Function: "neg", Arguments.Length: 1 } => OfOne(x => -x, _ => -1),
            Call { Function: "log", Arguments.Length: 1 } => OfOne(Math.Log, x => 1 / x),
            Call { Function: "exp", Arguments.Length: 1 } => OfOne(Math.Exp, Math.Exp),
            Call { Function: "sqrt", Arguments.Length: 1 } => OfOne(Math.Sqrt, x => 0.5 / Math.Sqrt(x)),
            Call { Function: "abs", Arguments.Length: 1 } => OfOne(Math.Abs, x => x / Math.Abs(x)),
            Call { Function: "+" } => OfTwo((x, y) => new(x + y, ByLeft: 1, ByRight: 1)),
            Call { Function: "-" } => OfTwo((x, y) => new(x - y, ByLeft: 1, ByRight: -1)),
            Call { Function: "*" } => OfTwo((x, y) => new(x * y, ByLeft: y, ByRight: x)),
            Call { Function: "/" } => OfTwo((x, y) => new(x / y, ByLeft: 1 / y, ByRight: -x / y / y)),
            Call { Function: "^" } => OfTwo(Power),
            _ => throw Wording.Unknown("coefficient", expression.Text, names),
        };
    }

    /// <summary>An operator's value, and its derivatives by its two operands.</summary>
    private readonly record struct BinaryValue(double Value, double ByLeft, double ByRight);

    private abstract class Node
    {
        public abstract double Value(double[] parameters);

        /// <summary>Adds <paramref name="weight"/> times this node's derivatives to the gradient.</summary>
        public abstract void AddGradient(double[] parameters, double[] gradient, double weight);
    }

    private sealed class Number(double value) : Node
    {
        public override double Value(double[] parameters) => value;

        public override void AddGradient(double[] parameters, double[] gradient, double weight) { }
    }

    private sealed class Parameter(int place) : Node
    {
        public override double Value(double[] parameters) => parameters[place];

        public override void AddGradient(double[] parameters, double[] gradient, double weight) =>
            gradient[place] += weight;
    }

    private sealed class Unary(Node inner, Func<double, double> function, Func<double, double> derivative) : Node
    {
        public override double Value(double[] parameters) => function(inner.Value(parameters));

        public override void AddGradient(double[] parameters, double[] gradient, double weight) =>
            inner.AddGradient(parameters, gradient, weight * derivative(inner.Value(parameters)));
    }

    private sealed class Binary(Node left, Node right, Func<double, double, BinaryValue> rule) : Node
    {
        public override double Value(double[] parameters) => Apply(parameters).Value;

        public override void AddGradient(double[] parameters, double[] gradient, double weight)
        {
            BinaryValue result = Apply(parameters);
            left.AddGradient(parameters, gradient, weight * result.ByLeft);
            right.AddGradient(parameters, gradient, weight * result.ByRight);
        }

        private BinaryValue Apply(double[] parameters) => rule(left.Value(parameters), right.Value(parameters));
    }
}
