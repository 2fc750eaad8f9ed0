import base from "../../../vitest.config.ts"

/** The HTTP suite, with the applications that it makes in added partitions. */
export default {
  ...base,
  test: {
    ...base.test,
    include: ["apps/server/test/routes/*.test.ts", "apps/server/test/{Access,Client,collection,worker}.test.ts"],
    // These are about one log and one set of series. partitions.test.ts and the fault run have those of partitions.
    exclude: ["**/{stream,metrics}.test.ts"],
    env: { PINWORK_TEST_PARTITIONS: "1" }
  }
}
