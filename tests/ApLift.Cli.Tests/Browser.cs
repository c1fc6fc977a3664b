using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using ApLift.Tests;

namespace ApLift.Cli.Tests;

/// <summary>Opens a page from a file in Chromium, which is given no network. Skips the test where Chromium is not installed.</summary>
internal static class Browser
{
    private const string Chromium = "/usr/bin/chromium";

    private const string Prelude = """
        <script>
          const faults = [], $ = id => document.getElementById(id);
          addEventListener("error", event => faults.push(event.message));
          addEventListener("securitypolicyviolation", event => faults.push(event.blockedURI));
          const pixels = id => new Uint32Array($(id).getContext("2d").getImageData(0, 0, $(id).width, $(id).height).data.buffer);
          const isColourful = pixel => pixel >>> 24 > 200 && Math.abs((pixel & 255) - (pixel >> 16 & 255)) > 60;
          const coloured = id => pixels(id).filter(isColourful).length;
        </script>
        """;

    /// <summary>
    /// Runs the body of a function in the loaded page, and returns its result. It may call $(id), and coloured(id) for the number of pixels
    /// of a canvas that are neither empty nor grey. Any error in the page fails the test.
    /// </summary>
    public static JsonElement Ask(string page, string body)
    {
        if (!File.Exists(Chromium)) Assert.Ignore("Chromium is not installed.");
        using var scratch = new ScratchFolder();
        var probe = $$"""
            <script type="module">
              let answer = null;
              try { answer = (() => { {{body}} })(); } catch (error) { faults.push(error.stack); }
              document.documentElement.replaceChildren(`ANSWER${JSON.stringify({ faults, answer })}ANSWER`);
            </script>
            """;
        var probed = scratch.Write(
            "page.html", File.ReadAllText(page).Replace("</head>", Prelude + "</head>").Replace("</body>", probe + "</body>"));
        var outcome = Aplift.Finish(Aplift.Start(new(Chromium,
        [
            "--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking", "--disable-component-update",
            "--no-first-run", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND", $"--user-data-dir={scratch["profile"]}",
            "--window-size=1280,1000", "--dump-dom", new Uri(probed).AbsoluteUri,
        ])));
        var found = Regex.Match(outcome.Output, "ANSWER({.*})ANSWER");
        Assert.That(found.Success, outcome.Errors);
        var reply = JsonDocument.Parse(WebUtility.HtmlDecode(found.Groups[1].Value)).RootElement;
        Assert.That(reply.GetProperty("faults").EnumerateArray().Select(fault => fault.ToString()), Is.Empty);
        return reply.GetProperty("answer");
    }
}
