// It needs JUnit 4 and Gson on the CLASSPATH. Run it with:
//     javac GatewayTest.java && tenderbox run -- java org.junit.runner.JUnitCore GatewayTest

import static org.junit.Assert.assertEquals;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Map;
import org.junit.Before;
import org.junit.Test;

/** A new merchant on the server that TENDERBOX_URL names. */
class Tenderbox {
    static final String URL = System.getenv().getOrDefault("TENDERBOX_URL", "http://127.0.0.1:8295");
    static final String TOKEN = System.getenv().getOrDefault("TENDERBOX_ADMIN_TOKEN", "");
    static final HttpClient HTTP = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    static final Gson GSON = new Gson();

    final String login;
    final String transactionKey;

    Tenderbox() throws Exception {
        JsonObject account = GSON.fromJson(send("POST", "/control/v1/merchants", ""), JsonObject.class);
        login = account.get("login").getAsString();
        transactionKey = account.get("transaction_key").getAsString();
    }

    /** Call the control API, by a path below this merchant. */
    JsonObject call(String method, String path, Map<String, ?> body) throws Exception {
        String answer = send(method, "/control/v1/merchants/" + login + path, GSON.toJson(body));
        return GSON.fromJson(answer, JsonObject.class);
    }

    /** Read the newest item of a list. */
    JsonObject newest(String path) throws Exception {
        return call("GET", path, Map.of()).getAsJsonArray("items").get(0).getAsJsonObject();
    }

    /** Pay as a shop would, and return the reply's fields. Call your shop in its place. */
    String[] pay(String card, String fields) throws Exception {
        String keys = "x_login=" + login + "&x_tran_key=" + transactionKey;
        return send("POST", "/gateway/transact.dll", keys + "&x_exp_date=1249&x_card_num=" + card + "&" + fields).split(",");
    }

    private static String send(String method, String path, String body) throws Exception {
        HttpRequest request = HttpRequest.newBuilder(URI.create(URL + path))
            .header("Authorization", "Bearer " + TOKEN)
            .method(method, HttpRequest.BodyPublishers.ofString(body))
            .build();
        HttpResponse<String> response = HTTP.send(request, HttpResponse.BodyHandlers.ofString());
        if (response.statusCode() >= 300) throw new IOException(response.body());
        return response.body();
    }
}

public class GatewayTest {
    private static final String VISA = "4111111111111111";
    private Tenderbox tenderbox;

    @Before
    public void createMerchant() throws Exception {
        tenderbox = new Tenderbox();
    }

    @Test
    public void aShortCardIsHeldForTheRest() throws Exception {
        JsonObject card = tenderbox.call("POST", "/cards", Map.of("balance", "30.00"));
        tenderbox.call("PATCH", "/settings", Map.of("allow_partial_auth", true));
        tenderbox.pay(card.get("number").getAsString(), "x_amount=100.00&x_invoice_num=A-17");

        JsonObject payment = tenderbox.newest("/transactions?invoice_number=A-17");
        assertEquals("held", payment.get("status").getAsString());
        assertEquals("30.00", payment.get("amount").getAsString());
    }

    @Test
    public void aRetryAfterADeclineGoesThrough() throws Exception {
        tenderbox.call("POST", "/faults", Map.of("action", "reason", "reason_code", 2));

        assertEquals("2", tenderbox.pay(VISA, "x_amount=50.00")[0]);
        assertEquals("1", tenderbox.pay(VISA, "x_amount=50.00")[0]);
    }

    @Test
    public void thePaymentStandsWhenItsSilentPostIsLost() throws Exception {
        tenderbox.call("PATCH", "/settings", Map.of("silent_post_url", "http://127.0.0.1:8000/silent-post"));
        tenderbox.call("POST", "/faults", Map.of("action", "drop_delivery"));
        tenderbox.pay(VISA, "x_amount=50.00");

        String id = tenderbox.newest("/deliveries?status=failed&wait=10").get("transaction_id").getAsString();
        assertEquals("captured", tenderbox.call("GET", "/transactions/" + id, Map.of()).get("status").getAsString());
    }
}
