namespace DoseGrain.Studies;

/// <summary>Input that the user must correct. The message names the cause, and the command exits with 2.</summary>
public class InputException(string message, Exception? cause = null) : Exception(message, cause);
