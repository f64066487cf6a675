// The manual's lines for JDBC.
import java.io.StringReader;
import java.sql.*;
import org.postgresql.PGConnection;

class Jdbc {
  public static void main(String[] arguments) throws Exception {
    try (Connection db = DriverManager.getConnection(arguments[0], "postgres", System.getenv("PGPASSWORD"))) {
      MANUAL
      if (!rows.next() || !rows.getString(1).equals("012221031222211010332012222320") || rows.next()) {
        throw new AssertionError("The search gave other rows.");
      }
      db.createStatement().execute("CREATE TEMP TABLE zones (region qtm_region)");
      PreparedStatement zone = db.prepareStatement("INSERT INTO zones VALUES (?) RETURNING region");
      zone.setString(1, "{12, Q0}");
      ResultSet stored = zone.executeQuery();
      if (!stored.next() || !stored.getString(1).equals("{0,12}")) throw new AssertionError("The region differs.");
    }
  }
}
