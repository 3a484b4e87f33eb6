using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Regression;

namespace Backshift.Panel;

public sealed partial class PanelFit : IHasDesign, ITestsBreak
{
    Design IHasDesign.Design => Estimate.Design;

    TestResult ITestsBreak.TestBreak(long period, JointHypothesis hypothesis, CancellationToken cancellation) =>
        new PanelBreak(this, (int)period).Test(hypothesis, cancellation);
}
