using System.ComponentModel;
using System.Diagnostics;

namespace LiveInsight.Host;

internal static class DefaultBrowser
{
    /// <summary>
    /// Opens an address in the program that <c>BROWSER</c> names, or else the system's. False when there is none.
    /// </summary>
    public static bool Open(string address)
    {
        static bool IsSet(string variable) => Environment.GetEnvironmentVariable(variable) is { Length: > 0 };

        // With no desktop, xdg-open would start a text browser in the server's own terminal.
        if (OperatingSystem.IsLinux() && !IsSet("BROWSER") && !IsSet("DISPLAY") && !IsSet("WAYLAND_DISPLAY"))
        {
            return false;
        }

        try
        {
            using var browser = IsSet("BROWSER")
                ? Process.Start(Environment.GetEnvironmentVariable("BROWSER")!, [address])
                : Process.Start(new ProcessStartInfo(address) { UseShellExecute = true });
            return true;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }
}
