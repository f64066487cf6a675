// The manual's lines for node-postgres, and then a true COPY.
const assert = require('assert');
const { Client } = require('pg');

// What pg-copy-streams does, which Debian does not have.
function copy(db, statement, text) {
  return new Promise((resolve, reject) => db.query({
    submit: (connection) => connection.query(statement),
    handleCopyInResponse(connection) {
      connection.sendCopyFromChunk(Buffer.from(text));
      connection.endCopyFrom();
    },
    handleCommandComplete() {},
    handleError: reject,
    handleReadyForQuery: resolve,
  }));
}

(async () => {
  const db = new Client();
  await db.connect();
  MANUAL
  assert.deepStrictEqual(rows, [{ cell: '012221031222211010332012222320' }]);
  await db.query('DELETE FROM sightings WHERE cell <@ $1::qtm', ['0123']);
  await copy(db, 'COPY sightings FROM STDIN', 'Q0123\n');
  const point = await db.query('SELECT qtm($1, $2) AS cell', ['POINT(2.35 48.85)', 10]);
  assert.strictEqual(point.rows[0].cell, '01222103122');
  await db.end();
})().catch((error) => {
  console.error(error);
  process.exit(1);
});
