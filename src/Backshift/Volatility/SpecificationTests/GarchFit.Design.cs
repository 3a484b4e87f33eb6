using Backshift.Formulas;
using Backshift.Regression;

namespace Backshift.Volatility;

public sealed partial class GarchFit : IHasDesign
{
    Design IHasDesign.Design => design!.Design;
}
