// A plugin for Debian 12's qemu-aarch64 (7.2). Each time the program calls getppid, it prints the
// number of instructions run since the last call to standard error.
#include <stdint.h>
#include <stdio.h>

enum { GETPPID = 173, ADD_U64 = 0 };

size_t qemu_plugin_tb_n_insns(void *block);
void qemu_plugin_register_vcpu_tb_exec_inline(void *block, int operation, void *target, uint64_t amount);
void qemu_plugin_register_vcpu_tb_trans_cb(uint64_t id, void (*callback)(uint64_t, void *));
void qemu_plugin_register_vcpu_syscall_ret_cb(uint64_t id, void (*callback)(uint64_t, unsigned, int64_t, int64_t));

int qemu_plugin_version = 1;
static uint64_t count;

static void on_block(uint64_t id, void *block) {
    qemu_plugin_register_vcpu_tb_exec_inline(block, ADD_U64, &count, qemu_plugin_tb_n_insns(block));
}

static void on_call(uint64_t id, unsigned cpu, int64_t number, int64_t result) {
    if (number == GETPPID) {
        fprintf(stderr, "%lu\n", count);
        count = 0;
    }
}

int qemu_plugin_install(uint64_t id, void *info, int argc, char **argv) {
    qemu_plugin_register_vcpu_tb_trans_cb(id, on_block);
    qemu_plugin_register_vcpu_syscall_ret_cb(id, on_call);
    return 0;
}
