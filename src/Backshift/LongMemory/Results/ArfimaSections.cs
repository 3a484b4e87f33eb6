using System.Text;
using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.LongMemory;

/// <summary>The parts of an ARFIMA fit's description that other families lack.</summary>
internal static class ArfimaSections
{
    /// <summary>The fitted equation, and where its constant is the mean of the series, a note that says so.</summary>
    public static IEnumerable<Section> Equation(ArfimaFit fit, ArfimaParameters process, ArfimaHistory history)
    {
        string ar = Factor(process.Ar, ArfimaParameters.ArSign);
        string ma = Factor(process.Ma, ArfimaParameters.MaSign);
        string differencing = $"(1 - L)^{Wording.Number(history.Differences + process.D)}";
        string equation = $"{ar}{differencing} ({Errors(fit, history)}) = {ma}e";
        yield return new NoteSection("equation", "Equation", [equation]) { IsCode = true };

        if (history.HasConstant && history.Differences == 0 && history.Regressors.Length == 0)
        {
            yield return new NoteSection("", "", ["L is the lag operator, and const is the mean of the series."]);
        }
    }

    /// <summary>The estimates of d that assume no model; null where there are none.</summary>
    public static Section? Memory(MemoryEstimate[] memory)
    {
        if (memory.Length == 0)
        {
            return null;
        }

        TableColumn[] columns =
        [
            TableColumn.Names("estimator", i => memory[i].Method),
            new("estimate", "estimate", i => memory[i].Estimate.Estimate),
            new("se", "std. error", i => memory[i].Estimate.StandardError),
            new("frequencies", "frequencies", i => memory[i].Frequencies),
            new("caveat", "note", i => memory[i].Estimate.Caveat),
        ];
        return new TableSection("memory", "d from the low frequencies alone", memory.Length, columns);
    }

    /// <summary>The response less its regression.</summary>
    private static string Errors(ArfimaFit fit, ArfimaHistory history)
    {
        var text = new StringBuilder(fit.Formula.Response.Text);
        for (int i = 0; i < history.TermCount; i++)
        {
            Coefficient coefficient = fit.Coefficients[i];
            string variable = " " + coefficient.Name;
            if (i == 0 && history.HasConstant)
            {
                variable = history.Differences > 0 ? " t" : "";
            }

            text.Append(Term(-coefficient.Estimate, variable));
        }

        return text.ToString();
    }

    /// <summary>A lag polynomial in brackets and a space, or nothing where it is 1.</summary>
    private static string Factor(double[] coefficients, int sign)
    {
        if (coefficients.Length == 0)
        {
            return "";
        }

        IEnumerable<string> terms = coefficients.Select((coefficient, i) => Term(sign * coefficient, Lag(i + 1)));
        return $"(1{string.Concat(terms)}) ";
    }

    private static string Lag(int power) => power == 1 ? " L" : Invariant($" L^{power}");

    private static string Term(double coefficient, string variable)
    {
        char sign = coefficient < 0 ? '-' : '+';
        return $" {sign} {Wording.Number(Math.Abs(coefficient))}{variable}";
    }
}
