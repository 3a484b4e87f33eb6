using Backshift.Data;
using Backshift.Formulas;
using Backshift.Tests.Support;

namespace Backshift.Tests.Formulas;

public sealed class FormulaTests
{
    [Fact]
    public void Deep_nesting_is_refused()
    {
        string nested = new string('(', 4000) + "y" + new string(')', 4000);

        Expect.Refused(() => Formula.Parse(nested), "nesting");
    }

    [Fact]
    public void Keywords_and_end_restrictions_are_not_columns_unless_quoted()
    {
        Formula formula = $"y ~ pdl(x,4,2,far) + {string.Join(" + ", TermKeywords.All)} + `trend` | w";

        Assert.Equal(["y", "x", "trend", "w"], formula.ColumnNames);
    }

    [Theory]
    [InlineData("y ~ x + trend", 0)]
    [InlineData("diff(y) ~ lead(x)", 1)]
    [InlineData("y ~ lag(diff(log(x),12),1:3)", 15)]
    [InlineData("y ~ lead(x,-2:1)", 2)]
    [InlineData("y ~ pdl(lag(x),8,2)", 9)]
    [InlineData("y ~ rational(x,2,1) | lag(w,4)", 4)]
    public void A_formula_reaches_as_far_back_as_its_longest_lag(string formula, int reach) =>
        Assert.Equal(reach, Formula.Parse(formula).Reach);

    [Theory]
    [InlineData("lag(x,1:3)", "lag(x,1:1) lag(x,1:2) lag(x,1:3)")]
    [InlineData("lag(x,-2:1)", "lag(x,-2:0) lag(x,-2:1)")]
    [InlineData("pdl(x,3,2,far)", "pdl(x,2,2,far) pdl(x,3,2,far)")]
    [InlineData("lead(x,0:2)", "lead(x,0:2)")]
    [InlineData("x", "x")]
    public void A_term_is_shortened_from_its_longest_lag(string term, string shortenings)
    {
        Expression parsed = Assert.Single(TermList.Parse(term).Items);

        Assert.Equal(shortenings.Split(' '), parsed.Shortenings.Select(shorter => shorter.Text));
    }
}
