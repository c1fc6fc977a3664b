using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ApLift.Tracking.Learning;

/// <summary>AdamW (Loshchilov and Hutter, 2019), with a rate that warms up and then falls to zero along a cosine.</summary>
internal sealed class Optimiser
{
    private const float MeanMemory = 0.9f;
    private const float PowerMemory = 0.99f;
    private const float WarmUpSteps = 30;

    /// <summary>A gradient longer than this many usual ones is shortened: sums over a node with many edges make rare, huge ones.</summary>
    private const float LongestGradient = 2;

    private readonly List<Parameter> parameters = [];
    private readonly float highestRate;
    private float usualLength = float.PositiveInfinity;
    private int step;

    /// <summary>Gives the layers room for their gradients.</summary>
    public Optimiser(IEnumerable<Layer> layers, float highestRate, float decay)
    {
        this.highestRate = highestRate;
        foreach (var layer in layers)
        {
            parameters.Add(new(layer.Weights, decay));
            parameters.Add(new(layer.Bias, decay: 0));
        }
    }

    /// <summary>Moves the parameters against their gradients, and clears those.</summary>
    /// <param name="progress">The share of the training that is done.</param>
    public void Step(double progress)
    {
        step++;
        var length = MathF.Sqrt(parameters.Sum(parameter => parameter.SquaredGradient));
        var allowed = Math.Min(length, LongestGradient * usualLength);
        usualLength = usualLength is > 0 and < float.PositiveInfinity ? float.Lerp(allowed, usualLength, MeanMemory) : length;
        var rate = highestRate * Math.Min(1, step / WarmUpSteps) * (1 + MathF.Cos(MathF.PI * (float)progress)) / 2;
        var correction = MathF.Sqrt(1 - MathF.Pow(PowerMemory, step)) / (1 - MathF.Pow(MeanMemory, step));
        foreach (var parameter in parameters) parameter.Move(length > 0 ? allowed / length : 0, rate, correction);
    }

    private sealed class Parameter
    {
        private readonly Table table;
        private readonly float decay;
        private readonly Vector<float>[] mean;
        private readonly Vector<float>[] power;

        public Parameter(Table table, float decay)
        {
            this.table = table;
            this.decay = decay;
            table.Gradient = new(table.Rows, table.Columns);
            mean = new Vector<float>[table.All.Length / Vector<float>.Count];
            power = new Vector<float>[mean.Length];
        }

        public float SquaredGradient => TensorPrimitives.SumOfSquares<float>(table.Gradient!.All);

        [MethodImpl(Hot.Loop)]
        public void Move(float shortening, float rate, float correction)
        {
            var values = MemoryMarshal.Cast<float, Vector<float>>(table.All);
            var gradients = MemoryMarshal.Cast<float, Vector<float>>(table.Gradient!.All);
            var tiny = new Vector<float>(1e-6f);
            for (var i = 0; i < values.Length; i++)
            {
                var gradient = gradients[i] * shortening;
                mean[i] += (gradient - mean[i]) * (1 - MeanMemory);
                power[i] += ((gradient * gradient) - power[i]) * (1 - PowerMemory);
                values[i] -= ((mean[i] * correction / (Vector.SquareRoot(power[i]) + tiny)) + (values[i] * decay)) * rate;
            }
            Array.Clear(table.Gradient.Values);
        }
    }
}
