<script setup lang="ts">
import { ref } from 'vue'
import ModalDialog from '../components/ModalDialog.vue'
import { useQuestion } from '../state/question.ts'

const question = useQuestion().current!
const text = ref(question.text)

function onClose(choice: string): void {
  question.answer(choice ? (text.value ?? choice) : undefined)
}
</script>

<template>
  <ModalDialog aria-labelledby="question" @close="onClose">
    <form method="dialog">
      <p id="question">{{ question.message }}</p>
      <input
        v-if="text !== undefined"
        v-model.trim="text"
        type="text"
        aria-labelledby="question"
        spellcheck="false"
        required
        @focus.once="($event.target as HTMLInputElement).select()"
      />
      <div class="actions">
        <button
          v-for="(choice, index) in question.choices"
          :key="choice"
          :value="choice"
          :class="{ primary: index === 0 }"
        >
          {{ choice }}
        </button>
        <button value="" formnovalidate>Cancel</button>
      </div>
    </form>
  </ModalDialog>
</template>

<style scoped>
dialog {
  width: 440px;
}

p {
  margin: 0 0 10px;
}

input {
  width: 100%;
}
</style>
