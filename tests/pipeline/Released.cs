// Plays each reply of the job that is given as the argument.

using System;
using System.Linq;
using Keyrail;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

static class Released
{
    static void Main(string[] arguments)
    {
        JObject job = JObject.Parse(arguments[0]);
        foreach (JObject segments in job["segments"])
        {
            var rows = job["times"].Values<double>().Select(new CameraPlayer(segments).At)
                .Select(p => new[] { p.X, p.Y, p.Z, p.Rotation.X, p.Rotation.Y, p.Rotation.Z, p.Rotation.W, p.Fov });
            Console.WriteLine("REPORT " + JsonConvert.SerializeObject(new object[] { "poses", rows }));
        }
    }
}
