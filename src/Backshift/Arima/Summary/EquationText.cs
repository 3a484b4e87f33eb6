using System.Text;
using Backshift.Formulas;

namespace Backshift.Arima;

/// <summary>A fitted model written out, such as (1 - 0.6 L)(y - 10.02) = (1 + 0.3 L) e.</summary>
internal sealed class EquationText(ArimaFit fit)
{
    private const int CoefficientDigits = 4;

    /// <summary>A mean can be large beside the series' variation, so it gets more digits.</summary>
    private const int ConstantDigits = 6;

    private readonly ArimaSpecification specification = fit.Specification;
    private readonly double[] estimates = fit.Estimation.Values;

    public override string ToString() => $"{LeftSide()} = {RightSide()}";

    private static string Power(int lag) => lag == 1 ? "L" : $"L^{Wording.Integer(lag)}";

    /// <summary>A term with its sign in front, such as " - 0.4 L"; a constant multiplies nothing.</summary>
    private static string SignedTerm(double coefficient, string multiplied)
    {
        char sign = coefficient < 0 ? '-' : '+';
        int digits = multiplied == "" ? ConstantDigits : CoefficientDigits;
        return $" {sign} {Wording.Number(Math.Abs(coefficient), digits)} {multiplied}".TrimEnd();
    }

    private string LeftSide()
    {
        var operators = new StringBuilder(Factors(isAr: true));
        foreach (int lag in specification.Differences)
        {
            operators.Append("(1 - ").Append(Power(lag)).Append(')');
        }

        string regression = SubtractedRegression();
        string series = fit.Formula.Response.Text + regression;
        if (operators.Length == 0)
        {
            return series;
        }

        bool isSum = regression != "" || fit.Formula.Response is Call { Function: "+" or "-" };
        return isSum ? $"{operators}({series})" : $"{operators} {series}";
    }

    private string RightSide()
    {
        string factors = Factors(isAr: false);
        return factors == "" ? "e" : factors + " e";
    }

    private string SubtractedRegression()
    {
        var text = new StringBuilder();
        int place = specification.Structure.Count;
        foreach (string multiplied in LinearTerms())
        {
            text.Append(SignedTerm(-estimates[place], multiplied));
            place++;
        }

        return text.ToString();
    }

    /// <summary>What each linear coefficient multiplies.</summary>
    private List<string> LinearTerms()
    {
        List<string> terms = [];
        if (specification.HasConstant)
        {
            terms.Add("");
        }

        if (specification.HasDrift)
        {
            terms.Add("t");
        }

        string[] regressors = Array.ConvertAll(fit.Regressors, column => column.Name);
        foreach (RationalLag lag in fit.Rationals)
        {
            foreach (int j in lag.Columns)
            {
                Regressor column = fit.Regressors[j];
                string delay = column.FirstLag == 0 ? "" : Power(column.FirstLag) + " ";
                regressors[j] = $"{delay}({column.Argument.Text}) / {Factor(lag.Denominator)}";
            }
        }

        terms.AddRange(regressors);
        return terms;
    }

    private string Factors(bool isAr)
    {
        var text = new StringBuilder();
        foreach (ArmaFactor factor in specification.Structure.Factors)
        {
            if (factor.IsAr == isAr && factor.Order > 0)
            {
                text.Append(Factor(factor));
            }
        }

        return text.ToString();
    }

    private string Factor(ArmaFactor factor)
    {
        var text = new StringBuilder("(1");
        for (int j = 1; j <= factor.Order; j++)
        {
            double coefficient = estimates[factor.Offset + j - 1];
            if (coefficient != 0)
            {
                text.Append(SignedTerm(factor.Sign * coefficient, Power(j * factor.Period)));
            }
        }

        return text.Append(')').ToString();
    }
}
