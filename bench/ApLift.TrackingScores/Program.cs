using ApLift;
using ApLift.TrackingScores;

if (args is not [var data, .. var parts] || parts.Except(["boxes", "embeddings"]).Any())
{
    Console.Error.WriteLine("Prints the tables of docs/tracking.md. Usage: ApLift.TrackingScores DATA [boxes] [embeddings]");
    return 2;
}
try
{
    if (parts is [] || parts.Contains("boxes")) CrossValidation.Print(data);
    if (parts is [] || parts.Contains("embeddings")) Halves.Print(data);
    return 0;
}
catch (InputException fault)
{
    Console.Error.WriteLine(fault.Message);
    return 2;
}
