import java.net.URI;
import java.net.URLConnection;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;

/** Posts a form to the vendor's address with the JDK's old or new client, and prints the reply. */
public class Shop {
    static final URI GATEWAY = URI.create("https://secure2.authorize.net/gateway/transact.dll");

    public static void main(String[] arguments) throws Exception {
        String form = arguments[1];
        if (arguments[0].equals("URLConnection")) {
            URLConnection connection = GATEWAY.toURL().openConnection();
            connection.setDoOutput(true);
            connection.getOutputStream().write(form.getBytes());
            System.out.print(new String(connection.getInputStream().readAllBytes()));
        } else {
            var request = HttpRequest.newBuilder(GATEWAY).POST(HttpRequest.BodyPublishers.ofString(form));
            var reply = HttpClient.newHttpClient().send(request.build(), HttpResponse.BodyHandlers.ofString());
            System.out.print(reply.body());
        }
    }
}
