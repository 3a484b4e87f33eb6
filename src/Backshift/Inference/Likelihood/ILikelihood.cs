namespace Backshift.Inference;

/// <summary>
/// A log-likelihood at any parameters, in the units of the data and the order of <see cref="Estimation.Values"/>. It
/// must be safe across threads.
/// </summary>
internal interface ILikelihood
{
    /// <summary>The log-likelihood; not finite outside the parameter space.</summary>
    double Value(double[] parameters);

    /// <summary>The derivatives of each observation's term: one array for each parameter.</summary>
    double[][] Scores(double[] parameters);

    /// <summary>The expected information, or the nearest that the family has to it.</summary>
    double[,] ExpectedInformation(double[] parameters);

    /// <summary>The whitened regressors at these parameters; none where the model has no regression part.</summary>
    RegressorBlock[] Regressors(double[] parameters) => [];

    /// <summary>The same likelihood, whose evaluations a token stops; itself where each of them is quick.</summary>
    ILikelihood Until(CancellationToken cancellation) => this;
}
