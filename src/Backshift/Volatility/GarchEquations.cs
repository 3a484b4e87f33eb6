using System.Text;

namespace Backshift.Volatility;

/// <summary>The fitted equations of the mean and the variance, with their signs.</summary>
internal static class GarchEquations
{
    private const int Digits = 4;

    public static string[] Of(VarianceProcess process, string response)
    {
        GarchSpecification model = process.Model;
        string regression = Regression(model, process.Parameters);
        string error = model.HasArma ? "u(t)" : "e(t)";
        List<string> equations = [regression == "" ? $"{response} = {error}" : $"{response} = {regression} + {error}"];
        if (model.HasArma)
        {
            equations.Add($"u(t) = {Arma(model, process.Parameters)} + e(t)");
        }

        equations.Add("e(t) = sqrt(h(t)) z(t)");
        equations.Add(Variance(process));
        return [.. equations];
    }

    private static string Regression(GarchSpecification model, double[] values)
    {
        string[] regressors = model.Constant ? ["", .. model.MeanTerms] : model.MeanTerms;
        List<Term> terms = [.. regressors.Select((name, i) => new Term(values[i], name))];
        if (model.InMean != InMean.None)
        {
            terms.Add(new Term(values[model.Delta], model.InMean == InMean.Variance ? "h(t)" : "sqrt(h(t))"));
        }

        return Sum(terms);
    }

    private static string Arma(GarchSpecification model, double[] values) =>
        Sum([.. Lagged(values[model.ArRange], t => $"u({t})"), .. Lagged(values[model.MaRange], t => $"e({t})")]);

    private static string Variance(VarianceProcess process)
    {
        GarchSpecification model = process.Model;
        double[] values = process.Parameters;
        string Level(string t) => model.IsLogarithmic ? $"log h({t})" : $"h({t})";
        string Size(string t) => model.IsLogarithmic ? $"(|z({t})| - E|z|)" : $"e({t})^2";
        string Sign(string t) => model.IsLogarithmic ? $"z({t})" : $"e({t})^2 [e({t}) < 0]";
        List<Term> terms =
        [
            new(values[model.Omega], ""),
            .. Lagged(values[model.AlphaRange], Size),
            .. Lagged(values[model.GammaRange], Sign),
            .. Lagged(process.Betas, Level),
            .. model.VarianceTerms.Select((name, k) => new Term(values[model.FirstVarianceTerm + k], name)),
        ];
        return $"{Level("t")} = {Sum(terms)}";
    }

    /// <summary>The terms at t-1, t-2 and so on.</summary>
    private static IEnumerable<Term> Lagged(double[] coefficients, Func<string, string> variableAt) =>
        coefficients.Select((value, i) => new Term(value, variableAt("t-" + Wording.Integer(i + 1))));

    private static string Sum(List<Term> terms)
    {
        var text = new StringBuilder();
        foreach ((double coefficient, string variable) in terms)
        {
            if (text.Length > 0)
            {
                text.Append(coefficient < 0 ? " - " : " + ");
            }
            else if (coefficient < 0)
            {
                text.Append('-');
            }

            string product = $"{Wording.Number(Math.Abs(coefficient), Digits)} {variable}";
            text.Append(product.TrimEnd());
        }

        return text.ToString();
    }

    /// <summary>A coefficient and what it multiplies, which is empty for a constant.</summary>
    private sealed record Term(double Coefficient, string Variable);
}
