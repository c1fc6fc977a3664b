namespace ApLift;

/// <summary>Bad input or usage. The message names the place and the cause, and is fit to show to a user.</summary>
public class InputException : Exception
{
    /// <summary>Creates the error from its message.</summary>
    public InputException(string message) : base(message) { }

    /// <summary>Creates the error from its message and the failure behind it.</summary>
    public InputException(string message, Exception innerException) : base(message, innerException) { }
}
