-- AlterTable
ALTER TABLE "organizations" ADD COLUMN     "signing_secret" TEXT;
