using Vbn.Api;
using Vbn.Core;

var flight = SimulatedFlight.Load("earth-mars");
var solver = new AttitudeSolver(flight.Setup);
var filter = new OrbitEstimator(flight.Setup);

Epoch time = flight.Setup.Start;
foreach (Body planet in filter.ChooseBeacons(time))
{
    time = time.PlusSeconds(600);
    Rotation pointing = Rotation.LookingAt(filter.DirectionTo(planet, time), Angle.FromDegrees(0));
    Frame frame = flight.Render(time, pointing);
    SolvedFrame solved = solver.Solve(frame, time);
    FilterStep step = filter.Step(solved);

    double errorKm = (step.Estimate.State - flight.TruthAt(time)).PositionKm.Length;
    double sigmaKm = step.Estimate.Sigma.PositionKm.Length;
    Console.WriteLine($"{planet}: {solved.Stars} stars, error {errorKm:F0} km, sigma {sigmaKm:F0} km");
}
