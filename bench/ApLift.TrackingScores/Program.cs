using ApLift;
using ApLift.TrackingScores;

if (args is not [var data, var simulated, var folder, .. var parts]) return Usage();
try
{
    var catalogue = new Catalogue(data, simulated);
    var tables = new Tables(catalogue, new(catalogue, folder, folds: 4, boxes: 6_000_000, seed: 0));
    if (parts.Except(tables.Parts.Keys).Any()) return Usage();
    foreach (var part in parts is [] ? [.. tables.Parts.Keys] : parts) tables.Parts[part]();
    return 0;
}
catch (Exception fault) when (fault is InputException or DirectoryNotFoundException)
{
    Console.Error.WriteLine(fault.Message);
    return 2;
}

static int Usage()
{
    Console.Error.WriteLine("Prints the tracking scores. Usage: ApLift.TrackingScores DATA SIMULATED MODELS [PART...]");
    Console.Error.WriteLine("Parts: people others domains transposed steps spread embeddings confidence points");
    return 2;
}
