using Vbn.Navigation.Estimators;

namespace Vbn.Tests;

public class OutlierEditorTests
{
    [Theory]
    [InlineData(new[] { 0.5, 1, 1, 2.9, 3.1 }, 4)]
    [InlineData(new[] { 0.1, 0.1, 0.1, 2.9, 3.1 }, 4)]
    [InlineData(new[] { 1.0, 9, 10, 25, 35 }, 4)]
    [InlineData(new[] { 1.0, 9, 10, 25, 35, double.NaN }, 4)]
    public void TheGateOpensWithTheMedianButNeverCloses(double[] residualSigmas, int kept)
    {
        ArcObservation[] sightings =
            Array.ConvertAll(residualSigmas, sigmas => new ArcObservation(new Formula(_ => default), true) { ResidualSigmas = sigmas });

        OutlierEditor.Edit(sightings, gateSigma: 3);

        Assert.Equal(Enumerable.Range(0, sightings.Length).Select(index => index < kept), sightings.Select(one => one.IsUsed));
    }
}
